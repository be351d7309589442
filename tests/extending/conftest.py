from support.plugin_packages import install  # noqa: F401
