"""A class has a notation, and an attempt keeps the one that it was written in. Earlier rows have none."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    op.add_column("courses", sa.Column("notation", sa.Text(), nullable=True))
    op.add_column("attempts", sa.Column("notations", sa.JSON(), nullable=True))
