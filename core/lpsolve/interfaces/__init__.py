"""The base class of each kind of plugin, and the data that plugins are shown."""
