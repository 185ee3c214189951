"""GraphML, GEXF and XGMML, which all come down to `node` and `edge` elements. Expat parses them."""

import re
from xml.parsers import expat

from rootcount.readers.formats.declarations import Declarations, Record, spelled
from rootcount.readers.parsed import Parsed, Records, join
from rootcount.readers.sources.limits import MAX_NESTING, too_deep
from rootcount.readers.sources.text import Text
from rootcount.system.notes import shown

_FORMATS = {"graphml": "graphml", "gexf": "gexf", "graph": "xgmml"}
#: NetworkX also writes an attribute of the user's as an edge's `type`, which then says nothing.
_TYPES = {"directed": True, "undirected": False, "mutual": False}
_FLAGS = {"true": True, "1": True, "false": False, "0": False, **_TYPES}
_OWN_ENTITY = re.compile(rb"<!ENTITY|&(?!(?:amp|lt|gt|quot|apos);)[^\s#;&<]+;")


def read_graphml(text: Text) -> Parsed:
    graphs = _MarkupReader(text).read()
    if not graphs:
        raise text.error(None, "it has no <graph> element.")
    return graphs[0] if len(graphs) == 1 else join(graphs)


class _MarkupReader:
    """Graphs nested in a node are flattened; graphs side by side are a collection."""

    def __init__(self, text: Text) -> None:
        self.text = text
        # Expat refuses blank lines above the declaration.
        self.data = text.data.lstrip()
        self.skipped = text.line_at(len(text.data) - len(self.data)) - 1
        # The text is UTF-8 by now, whatever its declaration says.
        self.parser = expat.ParserCreate("utf-8")
        self.path: list[str] = []
        #: The prefix and the default namespace of the root.
        self.space: tuple[str, str | None] = "", None
        self.graphs: list[Parsed] = []
        self.graph = Declarations(text)
        #: For each open graph, whether its edges are directed unless they say otherwise.
        self.directed: list[bool] = []
        #: The attributes of each open node or edge.
        self.records: list[Record] = []
        #: For nodes and for edges, the name of each attribute by its id, and the defaults.
        self.names: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.defaults: dict[str, Record] = {"node": {}, "edge": {}}
        #: The holders and the name of the attribute that is being declared.
        self.holders: list[str] = []
        self.declared = ""
        #: All the values of each attribute of the latest node or edge. GEXF's change in time.
        self.history: dict[str, list[str]] = {}
        #: The pieces of the text that is being read, and the depth of its element.
        self.pieces: list[str] = []
        self.depth = 0

    def read(self) -> list[Parsed]:
        self.parser.StartDoctypeDeclHandler = self.refuse_entities
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        try:
            self.parser.Parse(self.data, True)
        except expat.ExpatError as error:
            reason = expat.ErrorString(error.code)
            raise self.text.error(
                error.lineno + self.skipped, f"broken XML ({reason}). Get a complete copy."
            ) from None
        return self.graphs

    def refuse_entities(self, *_: object) -> None:
        """Only a document type can bring in entities, from the file itself or from outside."""
        if entity := _OWN_ENTITY.search(self.text.data):
            raise self.text.error(
                self.text.line_at(entity.start()),
                "the XML defines or uses an entity, and those are not expanded. Write it out.",
            )

    def start(self, name: str, values: dict[str, str]) -> None:
        line = self.parser.CurrentLineNumber + self.skipped
        tag = name.rpartition(":")[2]
        parent = self.path[-1] if self.path else None
        if parent is None:
            self.space = name.removesuffix(tag), values.get("xmlns")
        elif (
            parent == ""
            or (name.removesuffix(tag), values.get("xmlns", self.space[1])) != self.space
        ):
            tag = ""  # An element of another namespace, and all within it, is no part of the graph.
        self.path.append(tag)
        if len(self.path) > MAX_NESTING:
            raise too_deep(self.text.where(line))
        if parent is None and tag not in _FORMATS:
            raise self.text.error(
                line, f"XML that starts with {shown(tag)} is not GraphML, GEXF or XGMML."
            )
        if parent is None:
            self.text.state.decide("format", _FORMATS[tag], f"its root is <{tag}>")
        if tag == "graph":
            default = values.get("edgedefault") or values.get("defaultedgetype")
            self.directed.append(
                default == "directed" or _FLAGS.get(values.get("directed", ""), False)
            )
        elif tag in ("node", "edge"):
            self.records.append({})
            if self.directed and parent in ("graph", "nodes", "edges"):
                self.start_member(line, tag, values)
        elif tag == "hyperedge":
            raise self.text.error(line, "hyperedges cannot be counted. Replace them by edges.")
        elif tag == "locator":
            raise self.text.error(line, "a locator points to another file. Put its content here.")
        elif tag in ("key", "attributes", "attribute", "default"):
            self.declare(tag, values)
        elif holder := self.path[-3] if parent == "attvalues" and len(self.path) > 2 else parent:
            self.start_value(holder, tag, values)

    def start_member(self, line: int, tag: str, values: Record) -> None:
        if "id" not in values and any(key.endswith("href") for key in values):
            return  # One of Cytoscape's groups, which points at what is declared elsewhere.
        record = self.records[-1]
        record.update(values)
        if tag == "node":
            self.graph.add_vertex(line, record)
        else:
            own = values.get("directed") or values.get("cy:directed") or ""
            directed = _TYPES.get(values.get("type", "").lower(), self.directed[-1])
            directed = _FLAGS.get(own.lower(), directed)
            self.graph.add_edge(line, record, directed)
        record.update(self.defaults[tag] | record)

    def declare(self, tag: str, values: Record) -> None:
        """GraphML's `key` and GEXF's `attribute` name an attribute, and may give a `default`."""
        if tag in ("key", "attributes"):
            holder = values.get("for", values.get("class", "all"))
            self.holders = [each for each in self.names if holder in (each, "all")]
        if tag == "default":
            self.gather()
        elif "id" in values:
            self.declared = values.get("attr.name") or values.get("title") or values["id"]
            if self.path[0] == "gexf" and values["id"] == "weight":
                self.declared = "weight"  # Gephi gives it the title "Weight".
            for holder in self.holders:
                self.names[holder][values["id"]] = self.declared

    def start_value(self, holder: str, tag: str, values: Record) -> None:
        if holder not in self.names:
            return
        if tag == "att" and "name" in values and "value" in values:
            self.records[-1].setdefault(values["name"], values["value"])
        elif tag in ("data", "attvalue") and not self.depth:
            key = values.get("key") or values.get("for") or values.get("id", "")
            self.declared = self.names[holder].get(key, key)
            if tag == "data":
                self.gather()
            else:
                value = self.records[-1][self.declared] = values.get("value", "")
                self.history.setdefault(self.declared, []).append(value)

    def gather(self) -> None:
        self.depth = self.depth or len(self.path)
        self.parser.CharacterDataHandler = self.pieces.append

    def end(self, _: str) -> None:
        tag = self.path.pop()
        if len(self.path) < self.depth:
            value = "".join(self.pieces).strip()
            self.parser.CharacterDataHandler, self.pieces, self.depth = None, [], 0
            defaults = [self.defaults[holder] for holder in self.holders]
            for record in defaults if tag == "default" else self.records[-1:]:
                record[self.declared] = value
        elif tag in ("node", "edge"):
            record = self.records.pop()
            if self.history:
                self.end_history(tag, record)
        elif tag == "graph":
            self.directed.pop()
            if not self.directed:
                # Cytoscape's ids are serial numbers that mean nothing outside its session.
                names = [record.get("label") for record in self.graph.vertex_records]
                is_xgmml = self.text.state.format == "xgmml"
                if self.path[:1] == ["gexf"]:
                    weight = spelled(Records(self.graph.edge_records).names(), "weight") or "weight"
                    for record in self.graph.edge_records:
                        record.setdefault(weight, "1")  # Gephi leaves it out.
                self.graphs.append(self.graph.graph(names if is_xgmml else None, "weight"))
                self.graph = Declarations(self.text)

    def end_history(self, tag: str, record: Record) -> None:
        """An edge comes again for each value of an attribute that is used. A vertex cannot."""
        options, graph = self.text.options, self.graph
        wanted = (options.vertex_types, options.labels)
        if tag == "edge":
            wanted = (options.weight or "weight", options.edge_types)
        used = {name.lower() for name in wanted if isinstance(name, str)}
        changing = {name: values for name, values in self.history.items() if name.lower() in used}
        self.history = {}
        if tag == "node":
            for name in (name for name, values in changing.items() if len(set(values)) > 1):
                vertex = shown(record.get("id"))
                message = (
                    f"the {shown(name)} of the vertex {vertex} changes in time. Keep one value."
                )
                raise self.text.error(self.parser.CurrentLineNumber + self.skipped, message)
        elif graph.edge_records and graph.edge_records[-1] is record:
            for index in range(max(map(len, changing.values()), default=1) - 1):
                then = {
                    name: values[min(index, len(values) - 1)] for name, values in changing.items()
                }
                graph.edges.append(graph.edges[-1])
                graph.directed.append(graph.directed[-1])
                graph.edge_records.append(record | then)
