"""An XDMF document: its references and inclusions, and the arrays that its DataItems point to."""

import math
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np

from tpdf._errors import InputError
from tpdf._input.text import to_float
from tpdf._tables.reduction.layouts.arrays import Lazy, from_flat, mapped
from tpdf._tables.reduction.layouts.hdf import open_hdf

_NUMBER_KINDS = {"float": "f", "double": "f", "int": "i", "uint": "u", "char": "i", "uchar": "u"}


def option(element: Element, *keys: str, keep_case: bool = False) -> str:
    """The first of the XML attributes `keys` that is given. Writers differ in their letter case."""
    given = {key.lower(): value.strip() for key, value in element.items()}
    value = next((given[key.lower()] for key in keys if key.lower() in given), "")
    return value if keep_case else value.lower()


class Document:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._roots: dict[Path, Element] = {}
        self._homes: dict[Element, Path] = {}
        with self.reading():
            self.root = self._parsed(path)

    @contextmanager
    def reading(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{self._path}: {error}") from error
        except (OSError, SyntaxError, ValueError, LookupError, RecursionError) as error:
            raise InputError(
                f"{self._path} cannot be read as XDMF ({type(error).__name__}: {error}). Check that it is "
                "whole, and that each Grid has a Topology and a Geometry."
            ) from error

    def children(self, parent: Element, tag: str) -> list[Element]:
        """With every inclusion and reference followed."""
        followed = (element for child in parent for element in self._followed(child))
        return [element for element in followed if element.tag.lower() == tag.lower()]

    def array(self, item: Element, stack: ExitStack) -> Any:
        """A DataItem. Its files stay open as long as `stack`."""
        shape, text = tuple(map(int, option(item, "Dimensions").split())), (item.text or "").strip()
        kind, form = option(item, "ItemType", "Type"), option(item, "Format") or "xml"
        folder = self._homes[item].parent
        if kind in ("hyperslab", "function"):
            parts = [self.array(part, stack) for part in self.children(item, "DataItem")]
            return _hyperslab(*parts) if kind == "hyperslab" else _joined(option(item, "Function"), parts)
        if kind in ("coordinates", "collection", "tree", "subset"):
            raise InputError(f"a DataItem of the type '{kind}' is not read. Point to whole arrays.")
        if form == "xml":
            values = np.array([to_float(word) for word in text.split()])
            return values.reshape(shape) if math.prod(shape) == values.size and shape else values
        if form == "binary":
            return _binary(item, folder / text, shape)
        file, _, name = text.rpartition(":")
        if not (folder / file).is_file():
            raise InputError(f"it points to {folder / file}, which is missing. Put that back in place.")
        arrays = stack.enter_context(open_hdf(folder / file))
        if name.strip("/") not in arrays:
            raise InputError(f"it points to '{name}', which {folder / file} does not hold. Correct one.")
        return arrays[name.strip("/")].data

    def _parsed(self, path: Path) -> Element:
        if path not in self._roots:
            self._roots[path] = ElementTree.fromstring(path.read_bytes().lstrip())
            self._homes |= dict.fromkeys(self._roots[path].iter(), path)
        return self._roots[path]

    def _followed(self, element: Element) -> list[Element]:
        home = self._homes[element]
        if element.tag.endswith("}include"):
            home = home.parent / element.attrib["href"] if element.get("href") else home
            xpath = re.sub(r"^xpointer\((.*)\)$", r"\1", element.get("xpointer", "").strip())
        elif xpath := option(element, "Reference", keep_case=True):
            xpath = (element.text or "").strip() if xpath.lower() == "xml" else xpath
        else:
            return [element]
        top = Element("top")
        top.append(self._parsed(home))
        if xpath.startswith("element("):  # children by their numbers, as XDMF 3's own writer gives them
            for number in re.findall(r"\d+", xpath):
                top = top[int(number) - 1]
            return self._followed(top)
        xpath = re.sub(r"\*\[self::(\w+) or self::(\w+)\]", r"\1|\2", xpath or "/*")
        stem, _, last = xpath.rpartition("/")
        if not (found := [item for tag in last.split("|") for item in top.findall(f".{stem}/{tag}")]):
            raise InputError(f"it refers to {xpath}, which {home} does not hold. Correct one.")
        found = found if element.tag.endswith("}include") else found[:1]
        # A whole file that is included stands for its grids.
        found = [grid for item in found for grid in (item.findall("Domain/Grid") or [item])]
        return [target for item in found for target in self._followed(item)]


def reshaped(data: Any, shape: tuple[int, ...]) -> Any:
    """`data` on a mesh of `shape`, with any components last. It may be flat, or have axes of length 1."""
    count, rest = divmod(math.prod(data.shape), math.prod(shape))
    shape += (count,) if count > 1 else ()
    if rest or data.shape == shape:
        return data
    if isinstance(data, np.ndarray):
        return data.reshape(shape)
    stored = [size for size in data.shape if size > 1]
    if stored == [size for size in shape if size > 1]:

        def read(box: tuple[slice, ...]) -> Any:
            wanted = (part for part, size in zip(box, shape, strict=True) if size > 1)
            values = data[tuple(next(wanted) if size > 1 else 0 for size in data.shape)]
            return np.reshape(values, [part.stop - part.start for part in box])

        return Lazy(shape, read, data.dtype)
    if data.shape[1:] not in ((), (count,)):
        return data
    row = math.prod(data.shape[1:])

    def span(start: int, stop: int) -> Any:
        return np.ravel(data[start // row : -(-stop // row)])[start % row :][: stop - start]

    return from_flat(shape, span, data.dtype)


def _binary(item: Element, path: Path, shape: tuple[int, ...]) -> Any:
    number = option(item, "NumberType", "DataType") or "float"
    precision = option(item, "Precision") or {"double": "8", "char": "1", "uchar": "1"}.get(number, "4")
    order = {"big": ">", "little": "<"}.get(option(item, "Endian"), "=")
    dtype, start = np.dtype(order + _NUMBER_KINDS[number] + precision), int(option(item, "Seek") or 0)
    file, stop = mapped(path), start + math.prod(shape) * dtype.itemsize
    if len(file) < stop or option(item, "Compression") not in ("", "raw"):
        raise InputError(
            f"{path} has {len(file)} bytes, and {stop} are needed. Give it whole and uncompressed."
        )
    return file[start:stop].view(dtype).reshape(shape)


def _hyperslab(selection: Any, data: Any) -> Lazy:
    starts, strides, counts = np.asarray(selection[...], int).reshape(3, -1).tolist()

    def read(box: tuple[slice, ...]) -> Any:
        spans = zip(box, starts, strides, strict=True)
        values = data[
            tuple(slice(at + part.start * by, at + (part.stop - 1) * by + 1) for part, at, by in spans)
        ]
        return values[tuple(slice(None, None, by) for by in strides)]

    if len(counts) != len(data.shape):
        raise InputError(f"a HyperSlab has {len(counts)} axes, and its array {len(data.shape)}. Correct one.")
    return Lazy(tuple(counts), read, data.dtype)


def _joined(function: str, parts: list[Any]) -> Lazy:
    """JOIN($0, $1, $2), which makes a vector of scalars."""
    if not re.fullmatch(r"join\s*\((\s*\$\d+\s*,?)+\)", function):
        raise InputError(
            f"the function '{function}' is not read. Point to the stored arrays, and use 'scale'."
        )
    parts = [parts[int(number)] for number in re.findall(r"\d+", function)]
    return Lazy(
        (*parts[0].shape, len(parts)), lambda box: np.stack([part[box[:-1]] for part in parts[box[-1]]], -1)
    )
