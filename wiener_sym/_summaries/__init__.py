"""What a result, a process or a problem shows when it is printed, and the labels and letters that it uses."""
