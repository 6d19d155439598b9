"""The built image at work. .ci/check-image builds it, names it in IMAGE, and runs this file."""

import io
import json
import os
import subprocess

import psutil
from pypdf import PdfReader

from tests.support.stack import HOST, Stack, eventually

KEY = "test-key-0123456789"
ORDER_CODE = "100 AT 10 / 1500"
USER_ID = 10001


def buildah(*arguments):
    return subprocess.check_output(["buildah", *arguments], text=True).strip()


class Container:
    """Runs commands with the image's own user, environment and entry point."""

    def __init__(self, image, **settings):
        config = json.loads(buildah("inspect", "--type", "image", image))["OCIv1"]["config"]
        self.entry_point, self.default_arguments = config["Entrypoint"], config["Cmd"]
        variables = [f"--env=BELTSIZER_{name.upper()}={value}" for name, value in settings.items()]
        self.run = ["buildah", "run", *variables, buildah("from", "--pull-never", image), "--"]

    def command(self, *arguments):
        return [*self.run, *self.entry_point, *arguments]


def users_of_python_under(process):
    children = psutil.Process(process.pid).children(recursive=True)
    found = [child.as_dict(["exe", "uids"]) for child in children]
    return {each["uids"].effective for each in found if "python" in (each["exe"] or "")}


def test_gateway_and_worker_size_a_drive_and_write_its_report_as_the_images_user(tmp_path):
    image = os.environ["IMAGE"]
    with Stack(tmp_path) as stack:
        stack.start_redis()
        gateway = Container(image, **stack.settings, host=HOST, api_keys=f"plm:{KEY}")
        worker = Container(image, **stack.settings, heartbeat_file="/tmp/heartbeat")
        processes = [
            stack.spawn(gateway.command(*gateway.default_arguments, "--port", stack.port)),
            stack.spawn(worker.command("worker")),
        ]
        eventually(lambda: stack.http.get("/readyz").is_success)
        assert stack.submit().status_code == 401

        stack.http.headers["Authorization"] = f"Bearer {KEY}"
        job = stack.ended(stack.submit().json()["id"])
        assert job["status"] == "successful"
        assert job["result"]["belt"]["order_code"] == ORDER_CODE

        report = stack.http.get(f"/v1/jobs/{job['id']}/report.pdf").raise_for_status()
        text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(report.content)).pages)
        assert ORDER_CODE in " ".join(text.split())
        for path in (*job["links"].values(), "/", "/docs"):
            stack.http.get(path).raise_for_status()

        eventually(lambda: subprocess.run(worker.command("probe")).returncode == 0)
        assert [users_of_python_under(process) for process in processes] == [{USER_ID}] * 2
