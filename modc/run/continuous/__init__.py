"""What the statements of a model in continuous time do."""
