"""The database: its tables, its migrations and its backups."""

# Both modules of tables are loaded, so that `Row.metadata` is whole for whoever imports one.
from . import platform_tables, tables

__all__ = ["platform_tables", "tables"]
