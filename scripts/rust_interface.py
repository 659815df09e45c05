#!/usr/bin/env python3
"""Lists a crate's public interface from rustdoc's JSON, one promise a line.

A line has nothing that callers cannot depend on, such as the name of an argument
or of a private module, and it does not change when other items are added. So a
release is compatible with an earlier one if it has all of that one's lines.
"""

import json
import sys
from collections.abc import Iterable, Iterator
from typing import Any

# rustdoc's format is unstable. A shape that is not known here raises an exception.
Json = Any

# The compiler implements these too, but stable Rust cannot name them.
UNSTABLE_TRAITS = {"Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone"}


def variant(value: Json) -> tuple[str, Json]:
    """Return the name and the contents of a Rust enum's value."""
    if isinstance(value, str):
        return value, None
    ((name, contents),) = value.items()
    return name, contents


def enclosed(opening: str, parts: Iterable[str], closing: str) -> str:
    text = ", ".join(parts)
    return opening + text + closing if text else ""


class Interface:
    def __init__(self, crate: Json) -> None:
        self.crate = crate
        root = self.item(crate["root"])
        self.exports = list(self.exported(root, root["name"]))
        self.names = {item["id"]: name for name, item in self.exports}

    def item(self, number: int) -> Json:
        return self.crate["index"][str(number)]

    def exported(self, module: Json, prefix: str) -> Iterator[tuple[str, Json]]:
        for item in map(self.item, module["inner"]["module"]["items"]):
            name = item["name"]
            if use := item["inner"].get("use"):
                name, item = use["name"], self.item(use["id"])
                if use["is_glob"]:
                    yield from self.exported(item, prefix)
                    continue
            yield f"{prefix}::{name}", item
            if "module" in item["inner"]:
                yield from self.exported(item, f"{prefix}::{name}")

    def path(self, path: Json) -> str:
        name = self.names.get(path["id"]) or path["path"].rpartition("::")[2]
        return name.removeprefix("unihash::") + self.arguments(path["args"])

    def arguments(self, arguments: Json) -> str:
        if not arguments:
            return ""
        if call := arguments.get("parenthesized"):
            return self.signature(call["inputs"], call["output"])
        angle = arguments["angle_bracketed"]
        parts = [self.term(argument) for argument in angle["args"]]
        for constraint in angle["constraints"]:
            kind, value = variant(constraint["binding"])
            text = self.term(value) if kind == "equality" else self.bounds(value)
            parts.append(f"{constraint['name']} = {text}")
        return enclosed("<", parts, ">")

    def term(self, term: Json) -> str:
        kind, value = variant(term)
        if kind == "type":
            return self.type(value)
        return str(value if kind == "lifetime" else value["expr"])

    def signature(self, inputs: Iterable[Json], output: Json) -> str:
        result = f" -> {self.type(output)}" if output else ""
        return f"({', '.join(map(self.type, inputs))}){result}"

    def type(self, type_: Json) -> str:
        match variant(type_):
            case "generic" | "primitive", name:
                return str(name)
            case "resolved_path", path:
                return self.path(path)
            case "tuple", parts:
                return f"({', '.join(map(self.type, parts))})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "borrowed_ref", reference:
                lifetime = f"{reference['lifetime']} " if reference["lifetime"] else ""
                access = "mut " if reference["is_mutable"] else ""
                return f"&{lifetime}{access}{self.type(reference['type'])}"
            case "qualified_path", path:
                return f"{self.type(path['self_type'])}::{path['name']}"
        raise ValueError(f"a type of unknown shape: {type_}")

    def bounds(self, bounds: Iterable[Json]) -> str:
        parts = []
        for kind, value in map(variant, bounds):
            if kind == "trait_bound":
                sign = "?" if value["modifier"] == "maybe" else ""
                parts.append(sign + self.path(value["trait"]))
            elif kind == "outlives":
                parts.append(value)
            else:
                parts.append(f"use<{', '.join(variant(name)[1] for name in value)}>")
        return " + ".join(sorted(parts))

    def generics(self, generics: Json) -> str:
        """Return the parameters and then their bounds, wherever those were written."""
        names, bounds = [], []
        for parameter in generics["params"]:
            name, (kind, details) = parameter["name"], variant(parameter["kind"])
            if kind == "const":
                default = f" = {details['default']}" if details["default"] else ""
                name = f"const {name}: {self.type(details['type'])}{default}"
            elif kind == "type":
                if details["is_synthetic"]:
                    continue
                if details["bounds"]:
                    bounds.append(f"{name}: {self.bounds(details['bounds'])}")
                if details["default"]:
                    name += f" = {self.type(details['default'])}"
            names.append(name)
        for predicate in generics["where_predicates"]:
            bound = predicate["bound_predicate"]
            # A derive also bounds the hidden associated types that the fields use.
            trait = bound["type"].get("qualified_path", {}).get("trait")
            if trait and self.is_private(trait):
                continue
            bounds.append(f"{self.type(bound['type'])}: {self.bounds(bound['bounds'])}")
        return enclosed("<", names, enclosed(" where ", sorted(bounds), "") + ">")

    def lines(self, name: str, item: Json) -> Iterator[str]:
        kind, inner = variant(item["inner"])
        match kind:
            case "module":
                yield f"mod {name}"
            case "function":
                inputs = (type_ for _, type_ in inner["sig"]["inputs"])
                signature = self.signature(inputs, inner["sig"]["output"])
                safety = "unsafe " if inner["header"]["is_unsafe"] else ""
                line = f"{safety}fn {name}{self.generics(inner['generics'])}{signature}"
                yield line
                if inner["header"]["is_const"]:
                    yield f"const {line}"
            case "constant":
                yield f"const {name}: {self.type(inner['type'])} = {inner['const']['value']}"
            case "assoc_const":
                yield f"const {name}: {self.type(inner['type'])}"
            case "type_alias" | "assoc_type":
                value = f" = {self.type(inner['type'])}" if inner["type"] else ""
                yield f"type {name}{self.generics(inner['generics'])}{value}"
            case "trait":
                yield from self.trait(name, inner)
            case "struct" | "enum":
                yield f"{kind} {name}{self.generics(inner['generics'])}"
                yield from self.members(name, item)
                impls = [self.item(n)["inner"]["impl"] for n in inner["impls"]]
                for impl in impls:
                    yield from self.implementation(impl)
                # With a destructor it would hold on to what it borrows until the end of its scope.
                traits = [self.path(impl["trait"]) for impl in impls if impl["trait"]]
                if inner["generics"]["params"] and "Drop" not in traits:
                    yield f"{kind} {name} has no Drop"
            case _:
                raise ValueError(f"{name} is a {kind}, which is not known here")

    def trait(self, name: str, trait: Json) -> Iterator[str]:
        yield f"trait {name}{self.generics(trait['generics'])}"
        items = list(map(self.item, trait["items"]))
        for item in items:
            yield from self.lines(f"{name}::{item['name']}", item)
        # A sealed trait, whose supertrait is private, may ask more of its implementations.
        supertraits = [bound.get("trait_bound") for bound in trait["bounds"]]
        if not any(bound and self.is_private(bound["trait"]) for bound in supertraits):
            required = (
                item["name"]
                for item in items
                if not item["inner"].get("function", {}).get("has_body")
            )
            needs = [self.bounds(trait["bounds"]), *sorted(required)]
            yield f"trait {name} needs only {', '.join(filter(None, needs))}"
        for bound in supertraits:
            if bound and not self.is_private(bound["trait"]):
                yield f"trait {name}: {self.path(bound['trait'])}"
        for number in trait["implementations"]:
            yield from self.implementation(self.item(number)["inner"]["impl"])

    def is_private(self, path: Json) -> bool:
        summary = self.crate["paths"].get(str(path["id"]))
        return path["id"] not in self.names and not (summary and summary["crate_id"])

    def members(self, name: str, item: Json) -> Iterator[str]:
        """Yield the fields or variants, and their full list where callers may rely on it."""
        kind, inner = variant(item["inner"])
        if kind == "enum":
            numbers, hidden = inner["variants"], inner["has_stripped_variants"]
        else:
            shape, fields = variant(inner["kind"])
            if shape == "tuple":
                numbers, hidden = [n for n in fields if n is not None], None in fields
            elif fields:
                numbers, hidden = fields["fields"], fields["has_stripped_fields"]
            else:
                numbers, hidden = [], False
        members = list(map(self.item, numbers))
        for member in members:
            if kind == "enum":
                yield from self.members(f"{name}::{member['name']}", member)
            else:
                type_ = self.type(member["inner"]["struct_field"])
                yield f"field {name}.{member['name']}: {type_}"
        if not hidden and "non_exhaustive" not in item["attrs"]:
            names = sorted(member["name"] for member in members)
            yield f"{kind} {name} has only {{{', '.join(names)}}}"

    def implementation(self, impl: Json) -> Iterator[str]:
        trait = impl["trait"] and self.path(impl["trait"])
        if impl["blanket_impl"] or impl["is_negative"] or trait in UNSTABLE_TRAITS:
            return
        if trait and self.is_private(impl["trait"]):
            return
        head = f"impl{self.generics(impl['generics'])} "
        head += (f"{trait} for " if trait else "") + self.type(impl["for"])
        if trait:
            yield head
        for item in map(self.item, impl["items"]):
            if not trait or "assoc_type" in item["inner"]:
                for line in self.lines(item["name"], item):
                    yield f"{head} {{ {line} }}"


def main() -> None:
    interface = Interface(json.load(sys.stdin))
    lines = {
        line
        for name, item in interface.exports
        for line in interface.lines(name.removeprefix("unihash::"), item)
    }
    print("\n".join(sorted(lines)))


if __name__ == "__main__":
    main()
