"""Answers a list of cases, as JSON, with what python-ecdsa makes of each."""
import hashlib
import json
import sys

from ecdsa import ECDH, SigningKey, VerifyingKey, curves, util

FORMS = ["raw", "uncompressed", "compressed", "hybrid"]


def curve_named(name):
    return next(c for c in curves.curves if name in (c.openssl_name, c.name.lower()))


def edwards(case, curve, message):
    key = SigningKey.from_pem(case["files"]["pkcs8"])
    return {
        "secret": key.to_string().hex(),
        "point": VerifyingKey.from_pem(case["files"]["spki"]).to_string().hex(),
        "files": [key.to_pem(format="pkcs8").decode(), key.verifying_key.to_pem().decode()],
        "signature": bytes(key.sign_deterministic(message)).hex(),
    }


def ecdsa(case, curve, message):
    key = SigningKey.from_secret_exponent(util.randrange_from_seed__trytryagain(case["seed"], curve.order), curve)
    public = key.verifying_key
    files = case["files"]
    signature = key.sign_deterministic(message, hashlib.sha256)
    r, s = util.sigdecode_string(signature, curve.order)
    recovered = VerifyingKey.from_public_key_recovery(signature, message, curve, hashlib.sha256, allow_truncate=True)
    return {
        "secret": key.to_string().hex(),
        "read": [SigningKey.from_pem(files[name]) == key for name in ("pkcs8", "sec1")]
        + [VerifyingKey.from_pem(files["spki"]) == public],
        "files": [key.to_pem(format=name).decode() for name in ("pkcs8", "ssleay")] + [public.to_pem().decode()],
        "points": {form: public.to_string(form).hex() for form in FORMS},
        "der": {
            name: key.sign_deterministic(message, getattr(hashlib, name.replace("-", "_")), util.sigencode_der).hex()
            for name in case["hashes"]
        },
        "raw": signature.hex(),
        "mirrored": util.sigencode_string(r, curve.order - s, curve.order).hex(),
        "ofDigest": key.sign_digest_deterministic(bytes.fromhex(case["digest"]), hashlib.sha512, allow_truncate=True).hex(),
        "recovered": sorted(one.to_string("uncompressed").hex() for one in recovered),
        "shared": ECDH(curve, key, VerifyingKey.from_pem(case["peer"])).generate_sharedsecret_bytes().hex(),
    }


def answer(case):
    kind = edwards if case["curve"].startswith("ed") else ecdsa
    return kind(case, curve_named(case["curve"]), bytes.fromhex(case["message"]))


json.dump([answer(case) for case in json.load(sys.stdin)], sys.stdout)
