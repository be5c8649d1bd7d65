"""What the search for faculties and the general search share."""
