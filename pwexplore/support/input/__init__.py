"""What the readers of users' text and files share."""
