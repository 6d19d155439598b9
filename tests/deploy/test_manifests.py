"""What can be shown of deploy/ without a container engine or a cluster."""

import re
import socket
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
import yaml

from schemas.version import VERSION
from service.cli.serving.embedded_redis import server_binary
from tests.support.batches import csv_of
from tests.support.designs import ROOT
from tests.support.fake_service import FakeService
from tests.support.stack import BELTSIZER, HOST, Stack, clean_environment, eventually, needs
from worker.jobs.settings import Settings

DEPLOY, TOOLS = ROOT / "deploy", Path(sys.executable).parent
KEY = "test-key-0123456789"
SECRET = {"redis-password": "test password", "api-keys": f"plm:{KEY}\n"}
PROGRAMS = {"beltsizer": BELTSIZER, "valkey-server": server_binary()}


def rendered(name):
    text = subprocess.check_output(
        ["kubectl", "kustomize", DEPLOY / "kubernetes" / name], text=True
    )
    return list(yaml.safe_load_all(text))


def pods(resources):
    return {
        r["metadata"]["name"]: r["spec"]["template"]["spec"]
        for r in resources
        if "template" in r.get("spec", {})
    }


@pytest.mark.skipif(sys.platform != "linux", reason="hadolint is installed on Linux only")
def test_the_dockerfile_is_clean_and_ends_without_root():
    subprocess.run(
        [TOOLS / "hadolint", "--failure-threshold", "style", DEPLOY / "Dockerfile"], check=True
    )
    assert re.findall(r"^USER (\d+)", (DEPLOY / "Dockerfile").read_text(), re.MULTILINE) == [
        "10001"
    ]


@pytest.mark.slow
@needs("kubectl")
@pytest.mark.parametrize("name", ["base", "overlays/managed-redis", "overlays/keda"])
def test_the_manifests_are_strictly_valid_and_locked_down(name, tmp_path):
    # KEDA's own kinds are checked by .ci/check-keda.
    resources = [each for each in rendered(name) if not each["apiVersion"].startswith("keda.sh/")]
    (tmp_path / "all.yaml").write_text(yaml.safe_dump_all(resources))
    report = subprocess.check_output(
        [TOOLS / "kubernetes-validate", "--strict", tmp_path / "all.yaml"], text=True
    )
    # It exits with 0 for a kind that it does not know, after a WARN.
    assert [line.split()[0] for line in report.splitlines()] == ["INFO"] * len(resources)

    assert ("redis" in pods(resources)) == ("managed" not in name)
    for pod in pods(resources).values():
        (container,) = pod["containers"]
        assert pod["securityContext"]["runAsNonRoot"]
        assert container["securityContext"]["readOnlyRootFilesystem"]
        assert container["image"] == f"beltsizer:{VERSION}" or container["name"] == "redis"
        assert pod["terminationGracePeriodSeconds"] > max(
            Settings().time_limit_s, Settings().max_wait_s
        )


def ports_open_to_any_address(resources, labels):
    """A pod's egress is the union of its policies' rules; one without `to` allows any address."""
    return {
        (port.get("protocol", "TCP"), port.get("port"))
        for each in resources
        if each["kind"] == "NetworkPolicy"
        and "Egress" in each["spec"]["policyTypes"]
        and each["spec"]["podSelector"].get("matchLabels", {}).items() <= labels.items()
        for rule in each["spec"].get("egress", ())
        if not rule.get("to")
        for port in rule.get("ports") or [{}]
    }


@pytest.mark.slow
@needs("kubectl")
@pytest.mark.parametrize(
    ("name", "redis_ports"),
    [("base", set()), ("overlays/keda", set()), ("overlays/managed-redis", {("TCP", 6380)})],
)
def test_every_pod_may_reach_dns_at_any_address_and_no_other_port_is_opened(name, redis_ports):
    resources = rendered(name)
    templates = [r["spec"]["template"] for r in resources if "template" in r.get("spec", {})]
    assert len(templates) >= 2
    for template in templates:
        ports = ports_open_to_any_address(resources, template["metadata"]["labels"])
        assert ports == {("UDP", 53), ("TCP", 53)} | redis_ports


@pytest.mark.slow
@needs("kubectl")
def test_keda_watches_the_real_queues():
    (scaled,) = [each for each in rendered("overlays/keda") if each["kind"] == "ScaledObject"]
    watched = [trigger["metadata"]["listName"] for trigger in scaled["spec"]["triggers"]]
    service = FakeService()
    service.submit()
    service.http.post("/v1/batches", data=csv_of(3))
    assert [service.redis.zcard(key) for key in watched] == [1, 1]


class LocalPod:
    """A container's own command and environment, with only its addresses and paths moved here."""

    def __init__(self, stack, name, command, environment, mounts):
        self.stack, self.paths = stack, {path: stack.folder / name / path[1:] for path in mounts}
        for folder in self.paths.values():
            folder.mkdir(parents=True)
        known = {f"BELTSIZER_{field.upper()}" for field in Settings.model_fields}
        assert {name for name in environment if name.startswith("BELTSIZER_")} <= known
        self.environment = clean_environment() | {k: self.moved(v) for k, v in environment.items()}
        self.command = [
            re.sub(r"\$\((\w+)\)", lambda m: environment[m[1]], part) for part in command
        ]

    def moved(self, text):
        for path, folder in self.paths.items():
            if text == path or text.startswith(f"{path}/"):
                return text.replace(path, str(folder), 1)
        text = text.replace("//redis:", f"//{HOST}:").replace("0.0.0.0", HOST)
        ports = {"6379": self.stack.redis_port, "8000": self.stack.port}
        return re.sub(r"\b(6379|8000)\b", lambda found: str(ports[found[1]]), text)

    def local(self, command):
        return [PROGRAMS[command[0]], *map(self.moved, command[1:])]

    def start(self):
        self.stack.spawn(self.local(self.command), self.environment)

    def passes(self, probe, ports=None):
        if "exec" in probe:
            command = self.local(probe["exec"]["command"])
            return (
                subprocess.run(command, env=self.environment, capture_output=True).returncode == 0
            )
        port = int(self.moved(str(ports[(probe.get("httpGet") or probe["tcpSocket"])["port"]])))
        if "httpGet" in probe:
            return self.stack.http.get(f"http://{HOST}:{port}{probe['httpGet']['path']}").is_success
        with suppress(OSError), socket.create_connection((HOST, port)):
            return True
        return False


def assert_sizes_for_a_key_only(stack):
    eventually(lambda: stack.http.get("/readyz").is_success)
    assert stack.submit().status_code == 401
    job = stack.submit(30, {"Authorization": f"Bearer {KEY}"}).json()
    assert job["result"]["belt"]["order_code"] == "100 AT 10 / 1500"


@pytest.mark.slow
@needs("kubectl")
def test_the_manifests_own_commands_start_and_pass_their_probes(tmp_path):
    resources, probes = rendered("base"), []
    maps = {
        each["metadata"]["name"]: each["data"] for each in resources if each["kind"] == "ConfigMap"
    }
    with Stack(tmp_path) as stack:
        for name, spec in pods(resources).items():
            (container,) = spec["containers"]
            environment = {}
            for source in container.get("envFrom", ()):
                environment |= maps[source["configMapRef"]["name"]]
            for each in container["env"]:
                environment[each["name"]] = (
                    each.get("value") or SECRET[each["valueFrom"]["secretKeyRef"]["key"]]
                )
            mounts = {each["name"]: each["mountPath"] for each in container["volumeMounts"]}
            command = container["command"] + container.get("args", [])
            pod = LocalPod(stack, name, command, environment, mounts.values())
            for volume in spec.get("volumes", ()):
                for item in volume.get("secret", {}).get("items", ()):
                    (pod.paths[mounts[volume["name"]]] / item["path"]).write_text(
                        SECRET[item["key"]]
                    )
            ports = {each["name"]: each["containerPort"] for each in container.get("ports", ())}
            if name == "worker":
                assert not pod.passes(container["readinessProbe"])
            pod.start()
            probes += [
                (pod, probe, ports) for key, probe in container.items() if key.endswith("Probe")
            ]
        assert len(probes) == 7
        for pod, probe, ports in probes:
            eventually(lambda pod=pod, probe=probe, ports=ports: pod.passes(probe, ports))
        assert_sizes_for_a_key_only(stack)


@pytest.mark.slow
def test_the_compose_files_own_commands_do_the_main_job(tmp_path):
    given = {"REDIS_PASSWORD": "test-password", "BELTSIZER_API_KEYS": f"plm:{KEY}"}
    text = re.sub(
        r"\$\{(\w+):\?[^}]*\}", lambda found: given[found[1]], (DEPLOY / "compose.yaml").read_text()
    )
    services = yaml.safe_load(text)["services"]
    with Stack(tmp_path) as stack:
        # The image would supply the port and the folder.
        redis = [
            *services.pop("redis")["command"],
            "--bind",
            HOST,
            "--port",
            "6379",
            "--dir",
            "/data",
        ]
        LocalPod(stack, "redis", redis, {}, ["/data"]).start()
        for name, each in services.items():
            assert each["image"] == f"beltsizer:{VERSION}"
            pod = LocalPod(
                stack, name, ["beltsizer", *each["command"]], each["environment"], each["tmpfs"]
            )
            pod.start()
        assert_sizes_for_a_key_only(stack)
        eventually(
            lambda: pod.passes({"exec": {"command": services["worker"]["healthcheck"]["test"][1:]}})
        )
