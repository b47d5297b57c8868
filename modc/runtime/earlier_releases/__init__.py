"""What exists only for modules that an earlier release compiled. Today's compiler generates no use of it."""
