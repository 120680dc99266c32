"""What a quantity and a kind of result declare, for the engines that check, verify, print and store them."""
