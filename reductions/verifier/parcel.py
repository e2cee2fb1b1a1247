"""Pack a rule for a child process, and unpack it there."""

import os
import pickle
import sys
import uuid
from contextlib import ExitStack, suppress

from flowrobust.errors import InputError
from flowrobust.files.text import load
from reductions import lookup, user_code
from reductions.reduction import AnyRule
from reductions.verifier.messages import Parcel


def pack(given: lookup.RuleLike) -> Parcel:
    paths = tuple(os.path.abspath(path) for path in sys.path)
    if not isinstance(given, str):
        return Parcel(uuid.uuid4().hex, _pickled(lookup.rule(given)), {}, paths)
    # Files are read here but run only in the child, where they can do no harm to the run.
    files = filter(None, map(lookup.file_of, lookup.parts_of(given)))
    code = {path: load(path).content for path in files}
    folders = tuple(os.path.dirname(os.path.abspath(path)) for path in code)
    return Parcel(uuid.uuid4().hex, given, code, paths + folders)


def _pickled(rule: AnyRule) -> bytes:
    """By value where possible: the child may not be able to import a test module or a notebook."""
    import cloudpickle

    classes = [kind for each in getattr(rule, "rules", [rule]) for kind in type(each).__mro__]
    modules = {sys.modules.get(kind.__module__) for kind in classes}
    with suppress(Exception), ExitStack() as registered:
        for module in modules:
            if module and user_code.is_users(getattr(module, "__file__", None) or "<string>"):
                cloudpickle.register_pickle_by_value(module)
                registered.callback(cloudpickle.unregister_pickle_by_value, module)
        return bytes(cloudpickle.dumps(rule))
    try:
        return bytes(cloudpickle.dumps(rule))
    except Exception as error:
        advice = "put it in a file, and give it as path/to/file.py:ClassName"
        raise InputError(
            f"{rule.name} cannot be sent to another process ({error}); {advice}"
        ) from None


def unpack(parcel: Parcel) -> AnyRule:
    sys.path += [path for path in parcel.import_paths if path not in sys.path]
    given = parcel.rule if isinstance(parcel.rule, str) else pickle.loads(parcel.rule)
    return lookup.load(given, parcel.code)
