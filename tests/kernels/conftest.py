from processes import command, folder, host, save, start  # noqa: F401
