"""What the shapes with a person in each row share: who they are, when they are free and what they ask for."""
