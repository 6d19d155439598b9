"""A primary and a replica that change places, behind a proxy or under a sentinel."""

import select
import socket
import socketserver
import ssl
import threading
from contextlib import suppress

import redis

from service.cli.serving.embedded_redis import server_binary
from tests.support.stack import HOST, eventually, spare_port

_TLS_HANDSHAKE = b"\x16"


class Front(socketserver.ThreadingTCPServer):
    """Relays each new connection to the port `target`. With `pem_file`, it takes TLS as well."""

    allow_reuse_address = daemon_threads = True
    request_queue_size = 128

    def __init__(self, target, pem_file=None):
        self.port, self.target, self.tls = spare_port(), target, None
        if pem_file:
            self.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            self.tls.load_cert_chain(pem_file)
        super().__init__((HOST, self.port), None)
        threading.Thread(target=self.serve_forever, args=(0.05,), daemon=True).start()

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def finish_request(self, client, _):
        with suppress(OSError), socket.create_connection((HOST, self.target)) as server:
            if self.tls and client.recv(1, socket.MSG_PEEK) == _TLS_HANDSHAKE:
                client = self.tls.wrap_socket(client, server_side=True)
            with client:
                for end in (client, server):
                    end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                while True:
                    source = select.select([client, server], [], [])[0][0]
                    if not (data := source.recv(65536)):
                        return
                    (server if source is client else client).sendall(data)


class Node:
    """One more server, in a folder of its own."""

    def __init__(self, stack, *options, password=None, config=""):
        self.port = spare_port()
        self.folder = stack.folder / str(self.port)
        self.folder.mkdir()
        if password:
            config += f"\nrequirepass {password}"
        (self.folder / "server.conf").write_text(config)
        place = ["--bind", HOST, "--port", self.port, "--dir", self.folder]
        self.process = stack.spawn([server_binary(), self.folder / "server.conf", *options, *place])
        self.redis = redis.Redis(HOST, self.port, password=password, socket_timeout=5, retry=None)
        eventually(self.redis.ping)


def replica_of(stack, primary, port, *options, password=None):
    """A replica that has caught up with the client `primary`, which it reaches at `port`."""
    primary.config_set("repl-diskless-sync-delay", 0)
    login = ["--masterauth", password] if password else []
    node = Node(stack, "--replicaof", HOST, port, *login, *options, password=password)
    eventually(lambda: node.redis.info("replication")["master_link_status"] == "up")
    return node


def fail_over(stack, front):
    """As a managed service does: no write is lost, and old connections stay with the demoted.

    The new primary becomes the stack's Redis. Gives the process of the former one.
    """
    durable = ["--appendonly", "yes", "--appendfsync", stack.appendfsync, "--save", ""]
    node = replica_of(stack, stack.redis, stack.redis_port, *durable)
    eventually(lambda: not node.redis.info("persistence")["aof_rewrite_in_progress"])
    eventually(lambda: stack.redis.execute_command("FAILOVER"))
    eventually(lambda: stack.redis.info("replication")["master_failover_state"] == "no-failover")
    assert node.redis.role()[0] in (b"master", "master")
    # Cut off from the new primary, so that whoever still reads here is found out.
    stack.redis.replicaof(HOST, spare_port())
    former, front.target = stack.redis_server, node.port
    stack.redis, stack.redis_port, stack.redis_server = node.redis, node.port, node.process
    stack.folder = node.folder
    return former
