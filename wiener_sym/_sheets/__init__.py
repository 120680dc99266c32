"""From a request to its results, as documents and as data. Nothing here knows of argparse or a terminal."""
