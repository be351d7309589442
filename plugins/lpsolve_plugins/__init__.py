"""The built-in plugins. They register and import exactly as other packages' plugins do."""
