"""From a path to bytes and text: folders, archives, workbooks and encodings, within limits."""
