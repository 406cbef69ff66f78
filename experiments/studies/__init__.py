"""One module or package per reproduced publication, named after it with underscores, that defines `STUDY`."""
