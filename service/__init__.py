"""Everything that touches the world: files, the database, the web and the command line."""
