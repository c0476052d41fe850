"""Holds real requests, answers and events against the API's description."""

import re

import jsonschema

METHODS = ("get", "post", "put")


class Contract:
    """
    It is stricter than the description, which lets answers grow: each member of an answer must be
    described. It also remembers what it has met, so that `unmet` can tell what the daemon lacks.
    """

    def __init__(self, http):
        self.http = http
        self.document = http.get("/api/v1/openapi.json").json
        self.schemas = self.document["components"]["schemas"]
        self._validator = jsonschema.Draft202012Validator(self.document)
        self._met = set()

    def resolve(self, node):
        return self._validator.resolver.resolve(node["$ref"])[1] if "$ref" in node else node

    def allows(self, schema, value):
        return self._validator.evolve(schema=schema).is_valid(value)

    def parts(self, schema, value):
        """The schema, and all that it includes for this value."""
        if isinstance(schema, bool):
            return []
        included = [self.resolve(schema)] if "$ref" in schema else []
        included += schema.get("allOf", [])
        included += [each for each in schema.get("anyOf", []) + schema.get("oneOf", [])
                     if self.allows(each, value)]
        return [schema] + [part for each in included for part in self.parts(each, value)]

    def _schemas_of_member(self, parts, key):
        found = []
        for part in parts:
            if isinstance(key, int):
                found += part.get("prefixItems", [])[key:key + 1] or [part.get("items", True)]
            elif key in part.get("properties", {}):
                self._met.add((id(part), key))
                found.append(part["properties"][key])
            else:
                found += [schema for pattern, schema in part.get("patternProperties", {}).items()
                          if re.search(pattern, key)]
                found += [part["additionalProperties"]] if part.get("additionalProperties") else []
        return found

    def walk(self, schemas, value, path=()):
        """Yields the path of each value within `value`, and the parts that describe it."""
        assert schemas, f"{path} is not described"
        parts = [part for schema in schemas for part in self.parts(schema, value)]
        yield path, parts
        if parts and isinstance(value, (dict, list)):
            for key in value if isinstance(value, dict) else range(len(value)):
                yield from self.walk(self._schemas_of_member(parts, key), value[key], (*path, key))

    def check(self, schema, value):
        self._validator.evolve(schema=schema).validate(value)
        list(self.walk([schema], value))

    def request(self, method, route, body=None, **parameters):
        """Sends a request that the description allows, and checks the answer."""
        operation = self.document["paths"][route][method]
        self._met.add((route, method))
        if body is not None:
            content = self.resolve(operation["requestBody"])["content"]
            self.check(content["text/plain" if isinstance(body, str) else "application/json"]
                       ["schema"], body)
        response = self.http.request(method.upper(), route.format(**parameters), body)
        status = "default" if response.status >= 400 else str(response.status)
        kind = response.headers.get_content_type()
        described = self.resolve(operation["responses"][status])
        self.check(described["content"][kind]["schema"],
                   response.json if kind == "application/json" else response.text)
        if status == "default":
            code = response.json["error"]["code"]
            assert re.search(rf"{response.status} [^;]*\b{code}\b", described["description"])
        return response

    def check_events(self, events):
        """They must be of exactly the kinds that are described."""
        self._met.add(("/api/v1/events", "get"))
        response = self.document["paths"]["/api/v1/events"]["get"]["responses"]["200"]
        described = response["content"]["text/event-stream"]["x-events"]
        assert {name for name, _ in events} == set(described)
        for name, data in events:
            self.check(described[name], data)

    def unmet(self):
        """The routes, and the properties of named schemas, that nothing checked so far had."""
        routes = [(route, method) for route, item in self.document["paths"].items()
                  for method in METHODS if method in item and (route, method) not in self._met]
        return routes + [(name, key) for name, schema in self.schemas.items()
                         for key in schema.get("properties", {})
                         if (id(schema), key) not in self._met]
