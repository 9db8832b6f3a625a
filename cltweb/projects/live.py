"""Forms that save as you type (the browser's half is static/js/live.js).

A live form edits one record. It carries that record's last valid data in a hidden field, so each
request tells exactly what this user changed, and from what. Valid edits are saved even while another
field is wrong. If someone else has changed the record meanwhile, the two edits are joined. Where they
touch the same thing, nothing is saved until the user has seen the difference and chosen.
"""

import contextlib
import copy
import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render as render_template
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from acoustics.design.design import Design
from acoustics.files import read_json
from acoustics.schema import InputError, Problem
from cltweb.projects import access, changes, fields, merging, store, words
from cltweb.projects.changes import SETTINGS, Change, Snapshot
from cltweb.projects.fields import Action
from cltweb.projects.merging import OnClash
from cltweb.projects.models import Project

MAX_FIELDS_CHANGED_AT_ONCE = 100
_REVISIONS_SEARCHED_FOR_AUTHOR = 50

# Given the record before and after an edit, gives the record to keep.
Adjust = Callable[[Any, Any], Any]


@dataclass(frozen=True)
class Conflict:
    """Someone else's change to the record since `started_from`, which `digest` identifies."""

    started_from: str
    author: str
    lines: list[str]
    digest: str


@dataclass
class LiveForm:
    """One record as its form shows it. `design` includes the form's valid edits."""

    id: str
    address: str
    project: Project | None
    design: Design
    section: str
    key: str
    adjust: Adjust | None = None
    data: Snapshot = field(default_factory=dict)
    typed: dict[str, str] = field(default_factory=dict)  # by path: text that was refused
    errors: dict[str, str] = field(default_factory=dict)  # by path: why
    refusal: str = ""  # why a button had no effect
    conflict: Conflict | None = None
    focus: str = ""
    # After someone else's edit was taken in: what it was, the data without it, and the rows it renumbered.
    joined: Conflict | None = None
    mine: str = ""
    moved: dict[str, str | None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.show(self.design)

    @property
    def record(self) -> Any:
        return self.design if self.section == SETTINGS else getattr(self.design, self.section)[self.key]

    @property
    def editable(self) -> bool:
        return self.project is None or self.project.can_edit

    @property
    def state(self) -> str:
        return _as_text(self.data)

    def show(self, design: Design) -> None:
        self.design = design
        self.data = changes.snapshot(design, self.section, self.key) or {}

    def design_with(self, data: Snapshot) -> Design:
        """The form's design with other data for its record. Raises `InputError`."""
        return changes.put(self.design, [(self.section, self.key, data)])

    def _take(self, data: Snapshot) -> None:
        """Make edited data the form's own, or raise `InputError`."""
        if self.adjust:
            record = self.adjust(self.record, changes.parse_record(self.section, self.key, data))
            self.show(self.design.with_record(self.section, self.key, record))  # type: ignore[arg-type]
        else:
            self.show(self.design_with(data))

    def _take_fields(self, edits: Mapping[str, tuple[str, str]]) -> None:
        data = copy.deepcopy(self.data)
        for path, (kind, text) in edits.items():
            fields.assign(data, path, fields.read(kind, text, path))
        self._take(data)

    def apply_fields(self, edits: Mapping[str, tuple[str, str]]) -> None:
        """Take the edits together, as some are valid only together; failing that, each that is valid."""
        try:
            self._take_fields(edits)
        except InputError:
            for path, edit in edits.items():
                try:
                    self._take_fields({path: edit})
                except InputError as error:
                    self.typed[path], self.errors[path] = edit[1], self.explain(error, path)

    def apply_action(self, action: Action, argument: str) -> None:
        data = copy.deepcopy(self.data)
        held = dict(fields.holders(data))
        try:
            focus = action(data, argument)
            self._take(data)
        except InputError as error:
            self.refusal = self.explain(error)
            return
        self.focus = focus or ""
        # Refused text follows its row when the rows are renumbered.
        now = {id(holder): path for path, holder in fields.holders(data)}
        moved = {}
        for path in self.errors:
            name = path.rpartition(".")[2]
            if (above := now.get(id(held.get(path.removesuffix(name))))) is not None:
                moved[path] = above + name
        self.typed = {new: self.typed[old] for old, new in moved.items()}
        self.errors = {new: self.errors[old] for old, new in moved.items()}

    def take_step(self, step: Snapshot) -> None:
        """Undo or redo: change the record as it once went `from` one state `to` another."""
        try:
            self.show(self.design_with(merging.merge(step["from"], step["to"], self.data)))
        except merging.ClashError:
            self.refusal = _("That step cannot be taken, because someone has changed the same thing since.")
        except InputError as error:
            self.refusal = self.explain(error)

    def show_newest(self, design: Design) -> None:
        """Show what is saved, which may hold someone else's edit. Refused text follows its row."""
        mine = self.data
        self.show(design)
        if self.data == mine:
            return
        self.mine, self.moved = _as_text(mine), dict(merging.renumbered(mine, self.data))

        def new_path(path: str) -> str:
            row = ".".join(path.split(".")[:2])
            new_row = self.moved.get(row, row)
            return "" if new_row is None else new_row + path.removeprefix(row)

        self.typed = {new_path(path): text for path, text in self.typed.items() if new_path(path)}
        self.errors = {new_path(path): text for path, text in self.errors.items() if new_path(path)}
        self.focus = "" if self.moved and ":" in self.focus else new_path(self.focus)

    def explain(self, error: InputError, path: str = "") -> str:
        """An error's first problems in words. One at `path` stands beside its field, and does not name it."""
        own = () if self.section == SETTINGS else (self.section, self.key)
        sentences = []
        for problem in error.problems[:3]:
            inside = problem.path[: len(own)] == own
            if inside and ".".join(map(str, problem.path[len(own) :])) == path:
                problem = Problem((), problem.message)
            sentences.append(words.problem_in_words(problem, self.design, len(own) if inside else 0))
        return " ".join(sentences)


def _as_text(data: Snapshot) -> str:
    return json.dumps(data, separators=(",", ":"), sort_keys=True)


def _posted(request: HttpRequest, name: str) -> Snapshot:
    return _read(request.POST.get(name, ""), name)


def _step(argument: str) -> Snapshot:
    step = _read(argument, "step")
    if not all(isinstance(step.get(end), dict) for end in ("from", "to")):
        raise BadRequest("a step needs two records")
    return step


def _read(text: str, name: str) -> Snapshot:
    try:
        data = read_json(text.encode())
    except InputError as error:
        raise BadRequest(f"{name}: {error}") from None
    if not isinstance(data, dict):
        raise BadRequest(f"{name} is not a record")
    return data


def _edits(request: HttpRequest, state: Snapshot) -> dict[str, tuple[str, str]]:
    """By path, the kind and text of each field that no longer shows what the state holds."""
    edits = {}
    for name in request.POST:
        kind, _colon, path = name.partition(":")
        text = request.POST.get(name, "").replace("\r\n", "\n")
        if (
            kind in fields.KINDS
            and 0 < len(path) <= 100
            and not fields.shows(kind, text, fields.at(state, path))
        ):
            edits[path] = (kind, text)
    if len(edits) > MAX_FIELDS_CHANGED_AT_ONCE:
        raise BadRequest("too many fields changed at once")
    return edits


def edit(
    request: HttpRequest,
    source: Project | Design,
    section: str,
    key: str = "",
    *,
    actions: Mapping[str, Action] | None = None,
    adjust: Adjust | None = None,
    id: str = "live",
    address: str = "",
) -> LiveForm:
    """The form of one record, with a POST applied to it, and saved unless `source` is only a design."""
    project = source if isinstance(source, Project) else None
    design = store.load(source) if isinstance(source, Project) else source
    form = LiveForm(id, address or request.path, project, design, section, key, adjust)
    if request.method == "POST":
        _apply_post(request, form, actions or {})
    return form


def _apply_post(request: HttpRequest, form: LiveForm, actions: Mapping[str, Action]) -> None:
    name, _colon, argument = request.POST.get("action", "").partition(":")
    if name == "use-theirs":
        return
    state = _posted(request, "state")
    edits = {} if name in ("step", "discard") else _edits(request, state)
    if not _start_from(form, state):
        return
    if edits:
        form.apply_fields(edits)
    _apply_button(form, actions, name, argument)
    if form.project:
        base = _posted(request, "started_from") if "started_from" in request.POST else state
        overruled = argument if name == "keep-mine" else ""
        _save(request, form, form.project, base, overruled, typed=not name)


def _start_from(form: LiveForm, state: Snapshot) -> bool:
    """Show the record as the user's page had it. False if that no longer fits the project."""
    if state == form.data:
        return True
    try:
        form.show(form.design_with(state))
    except InputError as error:
        if form.project is None:
            raise BadRequest(str(error)) from None
        form.refusal = _(
            "Someone changed the project so that your version no longer fits, and this is theirs. "
            "Please make your last change again."
        )
        return False
    return True


def _apply_button(form: LiveForm, actions: Mapping[str, Action], name: str, argument: str) -> None:
    if name == "step":
        form.take_step(_step(argument))
    elif name not in ("", "keep-mine", "discard"):
        action = {**fields.COMMON_ACTIONS, **actions}.get(name)
        if action is None:
            raise BadRequest("no such action")
        form.apply_action(action, argument)


def _save(
    request: HttpRequest, form: LiveForm, project: Project, base: Snapshot, overruled: str, *, typed: bool
) -> None:
    """Save the form's edit of `base`. `overruled` is the digest of a conflict that the user has settled."""
    seen = store.load(project)

    def change(newest: Design) -> Design:
        theirs = changes.snapshot(newest, form.section, form.key)
        if theirs is None:
            raise InputError(_("someone has just deleted this; it can be brought back from the history"))
        if theirs == base and newest is seen:
            return form.design
        if theirs in (base, form.data):
            return _put(form, newest, form.data)
        if form.data == base:
            return newest
        conflict = _conflict(form, project, base, theirs)
        with contextlib.suppress(merging.ClashError, InputError):
            both = _put(form, newest, merging.merge(base, form.data, theirs))
            form.joined = conflict
            return both
        if conflict.digest == overruled:
            return _mine_on_top(form, newest, base, theirs)
        form.conflict = conflict
        return newest

    try:
        store.edit(project, access.author(request), change, typed=typed)
    except InputError as error:
        form.conflict = Conflict(_as_text(base), "", [form.explain(error)], "")
    if not form.conflict:
        form.show_newest(store.load(project))


def _put(form: LiveForm, design: Design, data: Snapshot) -> Design:
    return changes.put(design, [(form.section, form.key, data)])


def _mine_on_top(form: LiveForm, newest: Design, base: Snapshot, theirs: Snapshot) -> Design:
    """The newest design with the form's edit, and as much of the other edit as is valid beside it."""

    def merged(on_clash: OnClash) -> Design:
        data = merging.merge(base, form.data, theirs, on_clash)
        if form.adjust:  # it is now an edit of their record: their measurement is not one of my layers
            before = changes.parse_record(form.section, form.key, theirs)
            after = changes.parse_record(form.section, form.key, data)
            data = changes.as_data(form.adjust(before, after))
        return _put(form, newest, data)

    try:
        return merged(OnClash.KEEP_MINE)
    except InputError:
        return merged(OnClash.KEEP_MY_LISTS)


def _conflict(form: LiveForm, project: Project, base: Snapshot, theirs: Snapshot) -> Conflict:
    authors = (
        str(revision.user or "")
        for revision in project.revisions.select_related("user")[:_REVISIONS_SEARCHED_FOR_AUTHOR]
        if any((c["section"], c["key"]) == (form.section, form.key) for c in revision.changes)
    )
    try:
        before = changes.snapshot(form.design_with(base), form.section, form.key)
    except InputError:
        before = form.data
    digest = hashlib.sha256(_as_text(theirs).encode()).hexdigest()[:16]
    change = Change(section=form.section, key=form.key, before=before, after=theirs)
    return Conflict(
        _as_text(base), next(authors, "") or _("Someone"), words.describe(change, form.design), digest
    )


def render(
    request: HttpRequest, template: str, context: dict[str, Any], partial: str = "live"
) -> HttpResponse:
    """The whole page, or in answer to the form just its partial."""
    is_fragment = request.method == "POST" and "HX-Request" in request.headers
    response = render_template(request, f"{template}#{partial}" if is_fragment else template, context)
    # Else Back shows the values with which the page was first loaded, and calls them saved.
    add_never_cache_headers(response)
    return response
