"""Writing generated/: for each catalogue model its kernel, its closed forms and its derivation."""

from dataclasses import dataclass

from bifurca.compiler.closed_forms import closed_forms_source
from bifurca.compiler.emit import kernel_source
from bifurca.compiler.export import module_source
from bifurca.compiler.kernels import GENERATED
from bifurca.core.files import write_text
from bifurca.core.modelfile import catalogue_names, load
from bifurca.core.progress import progress
from bifurca.core.result import Result, Table
from bifurca.report.generated import generated_derivation

_PATTERNS = ("*.py", "*.pyx", "derivations/*/*")


@dataclass(frozen=True, repr=False)
class Regenerated(Result):
    """The files that differed from what the catalogue gives, or that it no longer gives."""

    changed: tuple[str, ...]
    written: bool

    def summary(self) -> list[str | Table]:
        if not self.changed:
            return ["generated/ is up to date."]
        rows = [[name] for name in self.changed]
        if not self.written:
            return [Table(["out of date"], rows), "Run `bifurca regenerate`."]
        return [Table(["rewritten"], rows), "Install again to compile them."]


def regenerate(check: bool = False) -> Regenerated:
    """Rewrite generated/, or with `check` only compare."""
    files: dict[str, str] = {}
    names = catalogue_names()
    with progress(len(names), "regenerating") as report:
        for done, name in enumerate(names):
            report(done)
            files |= model_files(name)
    found = {
        path.relative_to(GENERATED).as_posix(): path.read_text(encoding="utf-8")
        for pattern in _PATTERNS
        for path in GENERATED.glob(pattern)
        if path.name != "__init__.py"
    }
    changed = sorted(name for name in {*files, *found} if files.get(name) != found.get(name))
    for name in () if check else changed:
        if name in files:
            write_text(GENERATED / name, files[name])
        else:
            (GENERATED / name).unlink()
    return Regenerated(tuple(changed), written=not check)


def model_files(name: str) -> dict[str, str]:
    model = load(name)
    derived = generated_derivation(model)
    imports = (
        f"from bifurca.generated import _{name} as _binary\n"
        f"from bifurca.generated import _{name}_closed_forms as _closed_forms"
    )
    return {
        f"{name}.py": module_source(model, imports),
        f"_{name}.pyx": kernel_source(model),
        f"_{name}_closed_forms.pyx": closed_forms_source(model, derived.formulas),
        **{f"derivations/{name}/{file}": text for file, text in derived.files.items()},
    }
