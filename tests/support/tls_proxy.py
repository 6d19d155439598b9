"""TLS in front of the test's Redis, whose build has none: `PORT REDIS_PORT PEM_FILE`."""

import asyncio
import ssl
import sys
from contextlib import closing, suppress

HOST = "127.0.0.1"


async def copy(reader, writer):
    with closing(writer), suppress(OSError):
        while data := await reader.read(65536):
            writer.write(data)
            await writer.drain()


async def serve(port, redis_port, pem_file):
    async def relay(from_client, to_client):
        from_redis, to_redis = await asyncio.open_connection(HOST, redis_port)
        await asyncio.gather(copy(from_client, to_redis), copy(from_redis, to_client))

    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem_file)
    await (await asyncio.start_server(relay, HOST, port, ssl=context)).serve_forever()


if __name__ == "__main__":
    asyncio.run(serve(*sys.argv[1:]))
