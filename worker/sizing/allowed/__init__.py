"""Which belts of the catalogue a request allows. Nothing here ranks or searches."""
