"""A separate registrar: makes and sends the voting codes, so that the portal never sees one."""
