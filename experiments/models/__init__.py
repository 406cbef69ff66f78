"""One module or package per model, named after it with underscores, that defines `MODEL`."""
