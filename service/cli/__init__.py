"""The `beltsizer` command."""
