"""Finds plugins, makes instances of them, and names the one that is at fault when it fails.

catalog       what is installed, from the `entry_points`, and through any `wrappers` of the hooks
plugin_files  plugins that are given by a path, or found as shared libraries
instances     from a name, a path or a class to an object
blame         a plugin's exception as a `PluginError` that names it
"""

from lpsolve.registry.blame import describe, name_of, naming_failures
from lpsolve.registry.catalog import installed, package_of, plugin_manager
from lpsolve.registry.instances import create, create_all, find
from lpsolve.registry.kinds import Kind
from lpsolve.registry.switches import check_switches, create_active, switched

__all__ = [
    "Kind",
    "check_switches",
    "create",
    "create_active",
    "create_all",
    "describe",
    "find",
    "installed",
    "name_of",
    "naming_failures",
    "package_of",
    "plugin_manager",
    "switched",
]
