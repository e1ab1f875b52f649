"""An SMTP server on loopback that keeps each mail as a file, and prints each recipient that it is offered.

Usage: mail_server.py FOLDER PORT starttls|tls|plain PASSWORD
The part of an address before its first dot says how it is answered.
"""
import asyncio
import os
import ssl
import sys
import uuid

from aiosmtpd.smtp import SMTP, AuthResult

folder, port, security, password = sys.argv[1:]
offered = set()
always = {"gone": "550 5.1.1 No such user", "relayed": "550 5.7.1 Relaying denied", "full": "552 5.2.2 Mailbox full"}


class Handler:
    async def handle_RCPT(self, server, session, envelope, address, options):
        print("offered", address, flush=True)
        kind, is_first = address.split(".")[0], address not in offered
        offered.add(address)
        if kind in always:
            return always[kind]
        if kind == "busy" and is_first:
            return "451 4.7.1 Try again later"
        if kind == "stalled":
            await asyncio.sleep(600)
        envelope.rcpt_tos.append(address)
        if kind == "unheard" and is_first:
            session.hangs_up = True
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        path = os.path.join(folder, uuid.uuid4().hex)
        with open(path, "wb") as file:
            file.write(envelope.content)
        os.rename(path, path + ".eml")
        if getattr(session, "hangs_up", False):
            server.transport.abort()
        return "250 OK"


def check(server, session, envelope, mechanism, login):
    return AuthResult(success=(login.login, login.password) == (b"lanes", password.encode()), handled=False)


async def serve():
    tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    tls.load_cert_chain(os.path.join(folder, "server.pem"))
    starts = security == "starttls"

    def session():
        return SMTP(Handler(), hostname="localhost", tls_context=tls if starts else None, require_starttls=starts,
                    authenticator=check, auth_required=True, auth_require_tls=starts)

    await asyncio.get_running_loop().create_server(session, "127.0.0.1", int(port), ssl=tls if security == "tls" else None)
    print("listening", flush=True)

    # It ends by itself, should its test be killed.
    await asyncio.sleep(1800)


asyncio.run(serve())
