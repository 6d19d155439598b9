"""The release, which results carry as `engine_version`."""

VERSION = "1.1.0"
