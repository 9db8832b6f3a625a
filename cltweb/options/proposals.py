"""An option on its way to the browser and back: signed, so that it is applied exactly as it was shown."""

from dataclasses import replace

from django.core import signing
from django.core.exceptions import BadRequest
from django.utils.translation import gettext as _

from acoustics.design.design import Design
from acoustics.schema import InputError
from cltweb.projects import changes, store
from cltweb.projects.forms import copy_name
from cltweb.projects.models import Project


class Proposal:
    def __init__(self, project: Project, token: str) -> None:
        try:
            data = signing.loads(token, salt=f"option {project.pk}")
        except signing.BadSignature:
            raise BadRequest("not an option of this project") from None
        self.version: int = data["version"]
        self.pair: str | None = data["pair"]
        self.buildup: str = data["buildup"]
        self.facade: str | None = data.get("facade")
        self.label: str = data["label"]
        self.records = [(section, key, record) for section, key, record in data["records"]]

    @staticmethod
    def token(
        project: Project,
        proposed: Design,
        pair: str | None,
        buildup: str,
        label: str,
        facade: str | None = None,
    ) -> str:
        records = [
            (c["section"], c["key"], c["after"]) for c in changes.between(store.load(project), proposed)
        ]
        data = {
            "version": project.version,
            "pair": pair,
            "buildup": buildup,
            "facade": facade,
            "label": label,
            "records": records,
        }
        return signing.dumps(data, salt=f"option {project.pk}", compress=True)

    def applied(self, project: Project, design: Design) -> Design:
        if project.version != self.version:
            raise InputError(
                _("The project has changed since the search, so nothing was done. Search again.")
            )
        return changes.put(design, self.records)

    def applied_to_copies(self, project: Project, design: Design) -> tuple[Design, str]:
        """With each changed build-up as a new one that only this pair uses; and the id that `buildup` now
        has.
        """
        proposed, copies = self.applied(project, design), {}
        if self.pair not in design.pairs and (self.pair or not self.buildup):
            raise InputError(_("Only a typed pair can have copies of its own, so nothing was done."))
        for section, key, _record in self.records:
            if section == "buildups":
                name = copy_name(design.title("buildups", key))
                copies[key] = store.free_key(design, "buildups", name)
                design = design.with_record(
                    "buildups", copies[key], replace(proposed.buildups[key], name=name)
                )
        if self.pair is not None:
            pair = proposed.pairs[self.pair]
            flanks = tuple(
                replace(
                    flank,
                    buildup=copies.get(flank.buildup, flank.buildup),
                    receiver_buildup=copies.get(flank.receiver_buildup, flank.receiver_buildup),
                )
                for flank in pair.flanks
            )
            pair = replace(pair, separating=copies.get(pair.separating, pair.separating), flanks=flanks)
            design = design.with_record("pairs", self.pair, pair)
        return design, copies.get(self.buildup, self.buildup)
