"""The distribution card: its tab, its editor, its verdict and its printed form."""
