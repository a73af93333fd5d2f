"""From bytes to grids of cells, with their colours and hidden state. Nothing is guessed here."""
