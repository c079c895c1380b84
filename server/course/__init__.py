"""What a class does, apart from HTTP: accounts, rosters, assignments, attempts and grades."""
