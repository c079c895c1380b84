"""A mark keeps the status of each line of its answer. Earlier marks have none."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("marks", sa.Column("lines", sa.JSON(), nullable=True))
