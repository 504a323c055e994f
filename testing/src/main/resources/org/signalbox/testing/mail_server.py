"""aiosmtpd for tests: PORT MODE FOLDER. Each mail becomes a file of fields, as Python's own parser reads them."""
import email
import email.policy
import itertools
import pathlib
import ssl
import sys

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

port, mode, folder = int(sys.argv[1]), sys.argv[2], pathlib.Path(sys.argv[3])
numbers = itertools.count()


class Handler:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("nobody@"):
            return "550 5.1.1 No such user"
        if address.startswith("later@"):
            return "451 4.7.1 Try again later"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        secure = server.transport.get_extra_info("ssl_object") is not None
        lines = [f"recipients: {','.join(envelope.rcpt_tos)}", f"tls: {secure}", f"login: {session.authenticated}"]
        lines += [f"{name.lower()}: {value}" for name, value in mail.items()]
        draft = folder / "draft"
        draft.write_bytes(("\n".join(lines) + "\n\n" + mail.get_content().replace("\r\n", "\n")).encode())
        draft.rename(folder / f"{next(numbers):06}.mail")
        return "250 OK"


def authenticate(server, session, envelope, mechanism, login):
    return AuthResult(success=(login.login, login.password) == (b"signalbox", b"mailpass"), handled=False)


tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
tls.load_cert_chain(folder / "certificate.pem", folder / "key.pem")
options = {
    "starttls": dict(tls_context=tls, require_starttls=True, auth_required=True, authenticator=authenticate),
    "implicit": dict(ssl_context=tls),
    "none": {},
}[mode]
Controller(Handler(), hostname="127.0.0.1", port=port, server_hostname="localhost", ready_timeout=60, **options).start()
print("ready", flush=True)
sys.stdin.read()
