"""The names of what no notebook saved: sources, and the views between them and the tables."""

import re
from collections.abc import Mapping, Sequence

from .naming import Names
from .relations import Relation, Select, Source, Stored, TypedFiles, below
from .tables import SavedTable

# Such a folder or file says where its rows lie or when they came, not what they are.
SAYS_NOTHING = re.compile(
    r"(?i)(raw|bronze|landing|data|files?|input|sources?|csv|json|parquet|[\W_\d])+|.*=.*"
)


class HelperNames:
    def __init__(
        self,
        names: Names,
        pipeline: str,
        tables: Mapping[SavedTable, Relation],
        relations: Sequence[Relation],
    ) -> None:
        self.names, self.pipeline, self.tables = names, pipeline, tables
        self.typed = {each.source for each in relations if isinstance(each, TypedFiles)}

    def claim(self, relation: Relation) -> str:
        if isinstance(relation, Stored):
            return relation.name
        if isinstance(relation, TypedFiles):
            return self.names.claim(f"{self.stem(relation.source)}_typed")
        if isinstance(relation, Source):
            stem = self.stem(relation)
            is_plain = relation not in self.typed and all(
                stem.lower() != each.name.lower() for each in self.tables
            )
            first = f"raw_{stem.removeprefix('raw_')}" if is_plain else f"{stem}_files"
            return self.names.claim(first, f"{self.pipeline}_{stem}_files")
        is_view = isinstance(relation, Select) and relation.is_view
        return self.names.claim(relation.name, f"{relation.name}_{'view' if is_view else 'before'}")

    def stem(self, source: Source) -> str:
        readers = (table.name for table, rows in self.tables.items() if source in below(rows, set()))
        return next(readers, source.name) if SAYS_NOTHING.fullmatch(source.name) else source.name
