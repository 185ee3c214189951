"""Gets the bytes or text behind a path, through folders, archives, workbooks and encodings."""
