"""scripts/slurm.sh, with stand-ins for Slurm's commands."""

import os

from support import ROOT, ProgramTest


class Slurm(ProgramTest):
    def command(self, name, body):
        (self.folder / self.write(f"#!/bin/sh\n{body}\n", f"bin/{name}")).chmod(0o755)

    def submit(self, site_default, code=0, **variables):
        self.command("srun", 'printf "%s\\n" "$@"')
        self.command("scontrol", f"echo 'MpiDefault              = {site_default}'")
        environment = {"PATH": f"{self.folder}/bin:{os.defpath}", "SLURM_CPUS_PER_TASK": "4"}
        return self.losslab("a b.cfg", program=ROOT / "scripts" / "slurm.sh", code=code,
                            env={**environment, **variables})

    def test_srun_is_always_told_the_mpi_plugin(self):
        self.command("losslab-mpi", "")
        for site, variables, plugin in (("none", {}, "pmix"), ("(null)", {}, "pmix"),
                                        ("cray_shasta", {}, "cray_shasta"),
                                        ("pmix", {"SLURM_MPI_TYPE": "pmi2"}, "pmi2")):
            words = self.submit(site, **variables).stdout.splitlines()
            self.assertEqual(words[0], f"--mpi={plugin}")
            self.assertEqual(words[-5:], [f"{self.folder}/bin/losslab-mpi", "run", "--threads", "4",
                                          "a b.cfg"])

    def test_mpich_gets_its_own_plugin(self):
        self.command("losslab-mpi", "")
        self.command("ldd", "echo libmpich.so.12")
        self.assertEqual(self.submit("none").stdout.splitlines()[0], "--mpi=pmi2")

    def test_a_missing_program_is_named(self):
        self.assertIn("make mpi", self.submit("none", code=1, LOSSLAB_MPI="absent").stderr)
