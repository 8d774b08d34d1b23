"""Numbers and F at age from another assessment, taken as they are."""
