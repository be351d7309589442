"""The options that set up single plugins."""

from lpsolve.flags.table.row import Form, Group, Option

# fmt: off
PLUGINS = Group("Single plugins", (
    Option("", "--set PLUGIN.NAME=VALUE", "parameters", Form.SETTINGS,
           "Set a plugin's own parameter; --list-plugins shows them. May be repeated."),
    Option("", "--enable NAME_OR_PATH", "enable", Form.NAMES,
           "Use this presolve pass, separator, heuristic, propagator or constraint handler, even "
           "if it is optional or its kind is switched off. May be repeated."),
    Option("", "--disable NAME", "disable", Form.NAMES,
           "Do without this one. May be repeated. Of --enable and --disable for one plugin, the "
           "later holds."),
))
