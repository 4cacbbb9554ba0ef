"""Runs `dbt compile` on the project in the current folder, once for each target that is named.

It prints the compiled SQL of each model, or dbt's error. conda-forge has no adapter, so each type of
target gets one here that only has its name and cannot connect.
"""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from dbt.adapters.base import AdapterPlugin
from dbt.adapters.contracts.connection import Credentials
from dbt.adapters.sql import SQLAdapter, SQLConnectionManager
from dbt.cli.main import dbtRunner


def concrete(base, **members):
    made = type(base)(base.__name__, (base,), members)
    made.__abstractmethods__ = frozenset()
    return made


def register(name, parents):
    @dataclass
    class NamedCredentials(Credentials):
        type = name
        unique_field = name

        def _connection_keys(self):
            return ("database", "schema")

    macros = Path("adapters", name).resolve()
    macros.mkdir(parents=True)
    (macros / "dbt_project.yml").write_text(f"name: dbt_{name}\n")
    connections = concrete(SQLConnectionManager, TYPE=name)
    adapter = concrete(SQLAdapter, ConnectionManager=connections, date_function=lambda *_: "now()")
    plugin = AdapterPlugin(adapter, NamedCredentials, str(macros), dependencies=parents)
    for suffix, members in [("", {"Plugin": plugin}), (".__version__", {"version": "1.11.0"})]:
        module = sys.modules[f"dbt.adapters.{name}{suffix}"] = ModuleType(name)
        vars(module).update(members)


def compile_for(target):
    register(target, ["postgres"] if target == "redshift" else [])
    flags = ["--no-introspect", "--no-populate-cache", "--no-partial-parse", "--log-level", "none"]
    run = dbtRunner().invoke(["compile", "--target", target, "--profiles-dir", ".", *flags])
    if not run.success:
        return {"error": str(run.exception)}
    return {result.node.name: result.node.compiled_code for result in run.result.results}


print(json.dumps({target: compile_for(target) for target in sys.argv[1:]}))
