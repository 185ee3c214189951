"""Reads GraphML, GEXF and XGMML, which all come down to `node` and `edge` elements.

Expat parses the text, and each element is turned into a record when it closes, so the whole tree is
never held. Graphs nested in a node are flattened, and graphs side by side are a collection.
"""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from rootcount.readers.formats.declarations import Declarations, Record, spelled
from rootcount.readers.parsed import Parsed, Records, join
from rootcount.readers.sources.limits import MAX_NESTING, too_deep
from rootcount.readers.sources.text import Text
from rootcount.system.notes import shown

_FORMATS = {"graphml": "graphml", "gexf": "gexf", "graph": "xgmml"}
#: NetworkX also writes a user's attribute as an edge's `type`, so other values are ignored.
_TYPES = {"directed": True, "undirected": False, "mutual": False}
_FLAGS = {"true": True, "1": True, "false": False, "0": False, **_TYPES}
_OWN_ENTITY = re.compile(rb"<!ENTITY|&(?!(?:amp|lt|gt|quot|apos);)[^\s#;&<]+;")
_REFUSED = {
    "hyperedge": "hyperedges cannot be counted. Replace them by edges.",
    "locator": "a locator points to another file. Put its content here.",
}


def read_graphml(text: Text) -> Parsed:
    # Expat refuses blank lines above the declaration.
    data = text.data.lstrip()
    reader = _MarkupReader(text, text.line_at(len(text.data) - len(data)) - 1)
    try:
        reader.parser.Parse(data, True)
    except expat.ExpatError as error:
        fault = f"broken XML ({expat.ErrorString(error.code)}). Get a complete copy."
        raise text.error(error.lineno + reader.skipped_lines, fault) from None
    if not reader.graphs:
        raise text.error(None, "it has no <graph> element.")
    return reader.graphs[0] if len(reader.graphs) == 1 else join(reader.graphs)


class _MarkupReader:
    def __init__(self, text: Text, skipped_lines: int) -> None:
        self.text, self.skipped_lines, self.tree = text, skipped_lines, TreeBuilder()
        self.graphs: list[Parsed] = []
        self.graph = Declarations(text)
        #: The open elements. One of another namespace, and all within it, has an empty tag.
        self.path: list[Element] = []
        #: The prefix and the default namespace of the root.
        self.namespace: tuple[str, str | None] = "", None
        #: For each open graph, whether its edges are directed unless they say otherwise.
        self.directed: list[bool] = []
        #: The line and the record of each open node or edge that belongs to the graph.
        self.members: dict[Element, tuple[int, Record]] = {}
        #: For nodes and for edges, the name of each attribute by its id, and the defaults.
        self.names: dict[str, Record] = {"node": {}, "edge": {}}
        self.defaults: dict[str, Record] = {"node": {}, "edge": {}}
        self.parser = expat.ParserCreate("utf-8")  # The text is decoded, whatever it declares.
        self.parser.StartDoctypeDeclHandler = self.refuse_entities
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.CharacterDataHandler = self.tree.data

    def refuse_entities(self, *_: object) -> None:
        """Only a document type can bring in entities, from the file itself or from outside."""
        if entity := _OWN_ENTITY.search(self.text.data):
            fault = "the XML defines or uses an entity, and those are not expanded. Write it out."
            raise self.text.error(self.text.line_at(entity.start()), fault)

    def start(self, name: str, values: Record) -> None:
        line = self.parser.CurrentLineNumber + self.skipped_lines
        prefix, _, tag = name.rpartition(":")
        parent = self.path[-1].tag if self.path else None
        if parent is None:
            if tag not in _FORMATS:
                fault = f"XML that starts with {shown(tag)} is not GraphML, GEXF or XGMML."
                raise self.text.error(line, fault)
            self.text.state.decide("format", _FORMATS[tag], f"its root is <{tag}>")
            self.namespace = prefix, values.get("xmlns")
        elif not parent or (prefix, values.get("xmlns", self.namespace[1])) != self.namespace:
            tag = ""
        self.path.append(element := self.tree.start(tag, values))
        if len(self.path) > MAX_NESTING:
            raise too_deep(self.text.where(line))
        if tag in _REFUSED:
            raise self.text.error(line, _REFUSED[tag])
        if tag == "graph":
            default = values.get("edgedefault") or values.get("defaultedgetype")
            is_directed = _FLAGS.get(values.get("directed", ""), False)
            self.directed.append(default == "directed" or is_directed)
        elif tag in self.names and self.directed and parent in ("graph", "nodes", "edges"):
            if "id" not in values and any(key.endswith("href") for key in values):
                return  # One of Cytoscape's groups, which points at what is declared elsewhere.
            self.members[element] = line, (record := values.copy())
            if tag == "node":  # Now, so that it comes before the nodes that are nested in it.
                self.graph.add_vertex(line, record)

    def end(self, _: str) -> None:
        element = self.tree.end(self.path.pop().tag)
        if element in self.members:
            self.end_member(element, *self.members.pop(element))
            del self.path[-1][-1]
        elif element.tag in ("key", "attribute") and "id" in element.attrib:
            self.declare(element)
        elif element.tag in ("graph", "edges"):
            count = element.get("parse.edges", element.get("count", ""))
            self.text.check_not_short(None, count, len(self.graph.edges), "edges")
        if element.tag == "graph":
            self.directed.pop()
            if not self.directed:
                self.end_graph()

    def declare(self, element: Element) -> None:
        """Record the name and default of an attribute, from a `key` or GEXF's `attribute`."""
        key, is_gexf = element.attrib["id"], element.tag == "attribute"
        name = element.get("attr.name") or element.get("title") or key
        name = "weight" if is_gexf and key == "weight" else name  # Gephi's title is "Weight".
        owner = self.path[-1].get("class", "all") if is_gexf else element.get("for", "all")
        for holder in (each for each in self.names if owner in (each, "all")):
            self.names[holder][key] = name
            if (default := element.findtext("default")) is not None:
                self.defaults[holder][name] = default.strip()

    def end_member(self, element: Element, line: int, record: Record) -> None:
        """Gather the attributes of a node or edge. In GEXF, one may have several values in time."""
        names, history = self.names[element.tag], dict[str, list[str]]()
        for child in element:
            if child.tag == "data":
                key = child.get("key") or child.get("id", "")
                record[names.get(key, key)] = "".join(child.itertext()).strip()
            elif child.tag == "att" and "name" in child.attrib and "value" in child.attrib:
                record.setdefault(child.attrib["name"], child.attrib["value"])
            for each in child.iter("attvalue") if child.tag in ("attvalues", "attvalue") else ():
                key = each.get("for") or each.get("id", "")
                value = record[names.get(key, key)] = each.get("value", "")
                history.setdefault(names.get(key, key), []).append(value)
        record.update(self.defaults[element.tag] | record)
        options = self.text.options
        if element.tag == "node":
            for name in _changing(history, options.vertex_types, options.labels):
                if len(set(history[name])) > 1:
                    fault = f"the {shown(name)} of the vertex {shown(record['id'])} changes in time"
                    raise self.text.error(line, f"{fault}. Keep one value.")
            return
        ends = element.get("source"), element.get("target")
        own = element.get("directed") or element.get("cy:directed") or ""
        directed = _TYPES.get(element.get("type", "").lower(), self.directed[-1])
        changing = _changing(history, options.weight or "weight", options.edge_types)
        for step in range(max([1, *(len(history[name]) for name in changing)])):
            then = {name: history[name][min(step, len(history[name]) - 1)] for name in changing}
            self.graph.add_edge(line, ends, record | then, _FLAGS.get(own.lower(), directed))

    def end_graph(self) -> None:
        kind, graph = self.text.state.format, self.graph
        if kind == "gexf":
            weight = spelled(Records(graph.edge_records).names(), "weight") or "weight"
            for record in graph.edge_records:
                record.setdefault(weight, "1")  # Gephi leaves it out.
        # Cytoscape's ids are serial numbers that mean nothing outside its session.
        names = [each.get("label") for each in graph.vertex_records] if kind == "xgmml" else None
        self.graphs.append(graph.graph(names, "weight"))
        self.graph = Declarations(self.text)


def _changing(history: dict[str, list[str]], *used: object) -> list[str]:
    """The attributes that have several values in time, among those that the options use."""
    wanted = {name.lower() for name in used if isinstance(name, str)} if history else set()
    return [name for name, values in history.items() if values[1:] and name.lower() in wanted]
