"""What generated code calls, and private otherwise. It imports nothing else from modc."""
