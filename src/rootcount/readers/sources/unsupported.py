"""Refuses unsupported formats by name, with advice, since many would pass for an edge table."""

import re
from collections.abc import Collection

from rootcount.errors import InputError

_EXPORT = "Export an edge table or GraphML."
_PICKLE = (
    "Loading a pickle can run any code. If you trust it, load it in Python and pass the graph."
)
_RDKIT = "In Python, read the molecules with RDKit and pass them."
_SAVE, _UNPACK = "Save it as .xlsx or .csv.", "Unpack it first."

# A header that says so, or a first molecule with a ring or a double bond, and no second beside it.
_SMILES = (
    rb"(?i:smiles[\s,;]+\w+\n)|InChI=|(.*\n){,3}?[\w()]*(c1[cnos]{2,}1|\(=O\))\S*(\s[\w ]+)?\n"
)

# Each format has its endings, the start of its content, and a way out.
_FORMATS = {
    "a Python pickle": (
        ".pkl .pickle .gpickle",
        rb"\x80[\x02-\x05]|c(copy_reg|networkx[\w.]*|numpy[\w.]*)\n\w+\n|\([dl]p[01]\n",
        _PICKLE,
    ),
    "a MATLAB 7.3 file": ("", rb"MATLAB 7\.3", "Save it again with save(..., '-v7')."),
    "HDF5": ("", rb"\x89HDF", _EXPORT),
    "Feather": ("", rb"ARROW1|FEA1", "Save it as Parquet, or pass the table in Python."),
    "an old Office file (.xls)": ("", rb"\xd0\xcf\x11\xe0", _SAVE),
    "R data (.rds or .RData)": ("", rb"RD[AX][23]\n|X\n\0\0\0[\2\3]", "Use write.csv in R."),
    "an SQLite database": ("", rb"SQLite format 3", _EXPORT),
    "graph-tool's .gt": ("", rb"\xe2\x9b\xbe gt", _EXPORT),
    "Zstandard, 7z or RAR": ("", rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a", _UNPACK),
    "PDF, RTF or a picture": (
        "",
        rb"%PDF-|\{\\rtf|\x89PNG|\xff\xd8\xff|GIF8[79]a.{,12}\0",
        _EXPORT,
    ),
    "a pointer to a file in Git LFS": ("", rb"version https://git-lfs", "Run 'git lfs pull'."),
    "Graphviz DOT": (
        ".dot .gv",
        rb'(?i)(\s*(//|#).*\n|\s*/\*(?s:.*?)\*/)*+\s*(strict\s+)?(di)?graph(\s+(\w+|"[^"]*"))?\s*\{',
        _EXPORT,
    ),
    "digraph6": (".d6", rb">>digraph6<<|&[?-~]++(\n|\Z)", _EXPORT),
    "UCINET DL": (".dl", rb"(?i)\s*+dl[\s,]+n[mr]?\s*=", _EXPORT),
    "GDF": (".gdf", rb"(?i)\s*+nodedef>", _EXPORT),
    "NetDraw's VNA": (".vna", rb"(?i)\s*+\*(node|tie) data", _EXPORT),
    "Trivial Graph Format (TGF)": (".tgf", rb"(?s)(\S++)\s[^#]*?\n#\n(.*\n)?\1\s", _EXPORT),
    "Tulip, LGL, OBO or YAML": (".tlp .lgl .obo .yaml .yml", rb"\(tlp\s|format-v|%YAML", _EXPORT),
    "RDF, such as Turtle": (
        ".nt .ttl",
        rb"(?i)\s*+@?prefix\s+\w*:\s*<",
        "For lines of triples, give --ends 1,3.",
    ),
    "a Newick tree": (".nwk .newick", rb"\s*+\([^\n;(]*+\([^;]*+;\s*+\Z", _EXPORT),
    "FASTA": (".fa .fasta", rb">[^\n]*+\n[A-Za-z*-]{20,}+\n", _EXPORT),
    "SMILES": (".smi .smiles", _SMILES, _RDKIT),
    "a MOL or SDF file": (".mol .sdf", rb"(.*+\n){3}[ \d]{6}.{0,40}V[23]000", _RDKIT),
    "a PDB or MOL2 structure": (".pdb .mol2", rb"HEADER {4}|ATOM {6}1 |\s*+@<TRIPOS>", _RDKIT),
    "a connectogram of DSI Studio": ("", rb"data\tdata\t.*+\ndata\tdata\t", "Use its .mat file."),
}
# By a file that the zip archive holds.
_ZIPPED = {
    r".*data\.pkl": ("a PyTorch file, which holds a pickle", _PICKLE),
    r"META-INF/manifest\.xml": ("an OpenDocument file (.ods)", _SAVE),
    r"word/document\.xml": ("a Word document", _EXPORT),
    r"CytoscapeSession.*": ("a Cytoscape session", "Export the network as .cyjs or GraphML."),
    r"Project_xml|Project_bytes": ("a Gephi project", "Export the graph as GEXF."),
}


def _refusal(where: str, name: str, way_out: str) -> InputError:
    return InputError(f"{where}: this is {name}, which cannot be read. {way_out}")


def refuse_zipped(where: str, members: Collection[str]) -> None:
    for pattern, (name, way_out) in _ZIPPED.items():
        if any(re.fullmatch(pattern, member) for member in members):
            raise _refusal(where, name, way_out)


def refuse_unsupported(where: str, head: bytes, suffix: str) -> None:
    for name, (endings, opening, way_out) in _FORMATS.items():
        if suffix in endings.split() or re.match(opening, head):
            raise _refusal(where, name, way_out)
