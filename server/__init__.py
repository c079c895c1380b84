"""The symrel service."""
