"""What the commands share: arguments, options and printing."""
