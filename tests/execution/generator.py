"""Random valid documents for any schema, with aliases, fragments, directives and variables."""

import json

from graphql import (
    GraphQLEnumType,
    GraphQLInputObjectType,
    GraphQLList,
    GraphQLNonNull,
    get_named_type,
    is_abstract_type,
    is_leaf_type,
    is_required_argument,
    is_required_input_field,
)


class Generator:
    def __init__(self, schema, rng, sample):
        """`sample(name, type)` gives a JSON value for a scalar argument or input field."""
        self.schema, self.rng, self.sample = schema, rng, sample
        self.declarations, self.variables, self.fragments = [], {}, []

    def document(self, operation):
        root = self.schema.mutation_type if operation == "mutation" else self.schema.query_type
        body = self.selections(root, 4)
        declared = f"({', '.join(self.declarations)})" if self.declarations else ""
        return f"{operation} {declared} {body}\n" + "\n".join(self.fragments), self.variables

    def chance(self, probability):
        return self.rng.random() < probability

    def selections(self, type_, depth):
        parts = [self.selection(type_, depth) for _ in range(self.rng.randint(1, 4))]
        return "{ " + " ".join(parts) + " }"

    def selection(self, type_, depth):
        if depth > 0 and self.chance(0.6 if is_abstract_type(type_) else 0.12):
            abstract = is_abstract_type(type_)
            options = (
                self.schema.get_possible_types(type_) if abstract else [type_, *type_.interfaces]
            )
            on = self.rng.choice(options)
            body = self.selections(on, depth - 1)
            if self.chance(0.5):
                return f"... on {on} {self.directive()} {body}"
            name = f"F{len(self.fragments)}"
            self.fragments.append(f"fragment {name} on {on} {body}")
            return f"...{name} {self.directive()}" + (f" ...{name}" if self.chance(0.3) else "")
        fields = getattr(type_, "fields", {})
        names = [n for n, f in fields.items() if depth > 0 or is_leaf_type(get_named_type(f.type))]
        if not names or self.chance(0.08):
            return "__typename"
        name = self.rng.choice(names)
        named, arguments = get_named_type(fields[name].type), self.arguments(fields[name])
        # Fields without an alias repeat now and then, and must be merged.
        alias = f"a{self.rng.getrandbits(32)}: " if fields[name].args or self.chance(0.25) else ""
        below = "" if is_leaf_type(named) else self.selections(named, depth - 1)
        return f"{alias}{name}{arguments} {self.directive()} {below}"

    def directive(self):
        if not self.chance(0.15):
            return ""
        switch = self.argument("if", self.schema.get_directive("skip").args["if"].type)
        return f"@{self.rng.choice(['skip', 'include'])}(if: {switch})"

    def arguments(self, field):
        given = [
            f"{name}: {self.argument(name, argument.type)}"
            for name, argument in field.args.items()
            if is_required_argument(argument) or self.chance(0.35)
        ]
        return f"({', '.join(given)})" if given else ""

    def members(self, type_):
        return [
            (name, field.type)
            for name, field in type_.fields.items()
            if is_required_input_field(field) or self.chance(0.3)
        ]

    def argument(self, name, type_, constant=False):
        """A literal, which may hold variables, or a variable."""
        required = isinstance(type_, GraphQLNonNull)
        if not constant and self.chance(0.4):
            variable = f"v{len(self.declarations)}"
            default = f" = {self.argument(name, type_, True)}" if self.chance(0.3) else ""
            # A default lets a nullable variable stand in a required place, and be null there.
            declared = type_.of_type if required and default and self.chance(0.3) else type_
            self.declarations.append(f"${variable}: {declared}{default}")
            if (required and not default) or self.chance(0.7):
                self.variables[variable] = self.value(name, declared)
            return f"${variable}"
        if not required and self.chance(0.1):
            return "null"
        inner = type_.of_type if required else type_
        if isinstance(inner, GraphQLList):
            items = (
                self.argument(name, inner.of_type, constant) for _ in range(self.rng.randint(0, 2))
            )
            return f"[{', '.join(items)}]"
        if isinstance(inner, GraphQLInputObjectType):
            parts = (f"{n}: {self.argument(n, t, constant)}" for n, t in self.members(inner))
            return "{" + ", ".join(parts) + "}"
        value = self.leaf(name, inner)
        return value if isinstance(inner, GraphQLEnumType) else json.dumps(value)

    def value(self, name, type_):
        if self.chance(0.004):
            return self.rng.choice([None, {"unknown": 1}, 1.5, []])
        if isinstance(type_, GraphQLNonNull):
            type_ = type_.of_type
        elif self.chance(0.15):
            return None
        if isinstance(type_, GraphQLList):
            items = [self.value(name, type_.of_type) for _ in range(self.rng.randint(0, 2))]
            return items[0] if items and self.chance(0.2) else items
        if isinstance(type_, GraphQLInputObjectType):
            return {n: self.value(n, t) for n, t in self.members(type_)}
        return self.leaf(name, type_)

    def leaf(self, name, type_):
        if isinstance(type_, GraphQLEnumType):
            return self.rng.choice(list(type_.values))
        return self.chance(0.5) if type_.name == "Boolean" else self.sample(name, type_.name)
