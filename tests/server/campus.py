"""A learning platform on loopback, built on lti1p3platform, which shares no code with the library that the service uses.

It adds what Moodle does and that library leaves open: a launch by a POST from a frame, a hint that works once, scores
whose times must increase by whole seconds, and dynamic registration.
"""

import secrets
import threading
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from html import escape
from urllib.parse import parse_qsl, urlsplit

from classroom import PASSWORD, Instructor, Student, found
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from flask import Flask, abort, jsonify, request
from helpers import run
from lti1p3platform.ltiplatform import LTI1P3PlatformConfAbstract
from lti1p3platform.membership import Context
from lti1p3platform.message_launch import LTIAdvantageMessageLaunchAbstract
from lti1p3platform.oidc_login import OIDCLoginAbstract
from lti1p3platform.registration import Registration
from lti1p3platform.request import Request
from lti1p3platform.response import generate_next_link
from lti1p3platform.score import UpdateScoreStatus
from lti1p3platform.service_connector import AssignmentsGradesService, NamesRoleProvisioningService
from werkzeug.serving import make_server

LTI = "https://purl.imsglobal.org/spec/lti/claim/"
TOOL = "https://purl.imsglobal.org/spec/lti-tool-configuration"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership#"
PAGE = 3


@cache
def key_pair(_number):
    key, pem = rsa.generate_private_key(65537, 2048), serialization.Encoding.PEM
    private = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return private.decode(), key.public_key().public_bytes(
        pem, serialization.PublicFormat.SubjectPublicKeyInfo
    ).decode()


@dataclass
class User:
    id: str
    name: str = ""
    email: str = ""
    number: str = ""
    role: str = "Learner"
    status: str = "Active"


def learner(n, **changes):
    """With the details that `Instructor.enrol` gives its student `n`."""
    details = {"name": f"Student {n}", "email": f"student{n}@example.org", "number": str(1000 + n)}
    return User(f"u{n}", **details | changes)


TEACHER = User("t1", "Teacher 1", "teacher1@example.org", role="Instructor")


@dataclass
class Link:
    """An activity in the course."""

    id: str
    title: str = "Exercises"
    custom: dict = field(default_factory=dict)
    column: str | None = None


def posting(address, fields):
    inputs = "".join(f'<input type="hidden" name="{name}" value="{escape(value)}">' for name, value in fields.items())
    return f'<form method="post" action="{escape(address)}">{inputs}</form><script>document.forms[0].submit()</script>'


def form_in(html):
    """The address and the fields of a page's one form."""
    (address,) = found(r'<form[^>]* action="([^"]*)"', html)
    return address, dict(
        zip(found(r'<input[^>]* name="([^"]*)"', html), found(r'<input[^>]* value="([^"]*)"', html), strict=True)
    )


class Settings(LTI1P3PlatformConfAbstract):
    def init_platform_config(self, registration):
        self._registration = registration

    def get_registration_by_params(self):
        return self._registration


class Incoming(Request):
    def build_metadata(self, request):
        query = {name: int(value) for name, value in request.args.items() if name == "page"}
        return {"method": request.method, "headers": request.headers, "get_data": query, "form_data": request.args,
                "json": request.get_json(force=True, silent=True)}  # fmt: skip


class Login(OIDCLoginAbstract):
    def set_lti_message_hint(self, hint):
        self._lti_message_hint = hint

    def get_redirect(self, url):
        return posting(url.partition("?")[0], dict(parse_qsl(urlsplit(url).query)))


class Message(LTIAdvantageMessageLaunchAbstract):
    def render_launch_form(self, launch_data):
        return posting(launch_data.pop("launch_url"), launch_data)


def page_of(rows, page):
    return {"content": rows[(page - 1) * PAGE : page * PAGE], "has_next": False, "more": len(rows) > page * PAGE}


class Grades(AssignmentsGradesService):
    def __init__(self, campus):
        super().__init__(Incoming(request), campus.settings(), f"{campus.address}/columns")
        self.campus = campus

    def find_lineitems(self, page=1):
        return page_of(list(self.campus.columns.values()), page)

    def create_lineitem(self, creation_data):
        return self.campus.new_column(creation_data)

    def update_score(self, line_item_id, score):
        campus, time = self.campus, int(datetime.fromisoformat(score["timestamp"]).timestamp())
        if line_item_id not in campus.columns:
            abort(404)
        if not any(user.id == score["userId"] and user.role == "Learner" for user in campus.users):
            abort(400)
        if time <= campus.times.get((line_item_id, score["userId"]), 0):
            campus.repeats += 1
            return UpdateScoreStatus.OLD_TIMESTAMP
        campus.times[line_item_id, score["userId"]] = time
        campus.scores.append((line_item_id, score))
        return UpdateScoreStatus.SUCCESS

    find_lineitem = update_lineitem = delete_lineitem = get_results = None


class Roster(NamesRoleProvisioningService):
    def __init__(self, campus):
        super().__init__(Incoming(request), campus.settings(), f"{campus.address}/members")
        self.users = campus.users

    def get_context_by_id(self):
        return Context("c1", "REL", "Reliability")

    def get_member_data_page(self, page=1):
        rows = [{"user_id": each.id, "name": each.name, "email": each.email, "lis_person_sourcedid": each.number,
                 "roles": [each.role], "status": each.status} for each in self.users]  # fmt: skip
        return page_of(rows, page)


class Campus:
    """One platform with one course. `fault` may give a reply in place of any request's own."""

    def __init__(self, tool, host="127.0.0.1"):
        self.tool, self.client_id, self.deployment, self.key = tool, "client-1", "7", 1
        self.users, self.columns, self.links, self.hints = [TEACHER], {}, {}, {}
        self.scores, self.times, self.repeats, self.requests, self.registered = [], {}, 0, [], []
        self.fault, self.published = lambda: None, {}
        self.server = make_server("127.0.0.1", 0, self.application(), threaded=True)
        self.address = f"http://{host}:{self.server.port}"

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_details):
        self.server.shutdown()
        self.server.server_close()

    def settings(self):
        private, public = key_pair(self.key)
        registration = (
            Registration().set_iss(self.address).set_client_id(self.client_id).set_deployment_id(self.deployment)
            .set_oidc_login_url(f"{self.tool}/lti/login").set_tool_key_set_url(f"{self.tool}/lti/jwks")
            .set_launch_url(f"{self.tool}/lti/launch").set_deeplink_launch_url(f"{self.tool}/lti/launch")
            .set_platform_private_key(private).set_platform_public_key(public)
        )  # fmt: skip
        return Settings(registration=registration)

    def options(self):
        return ["--issuer", self.address, "--client-id", self.client_id, "--deployment", self.deployment,
                "--auth-url", f"{self.address}/auth", "--token-url", f"{self.address}/token", "--keys-url", f"{self.address}/keys"]  # fmt: skip

    def added_to(self, *storage):
        result = run("lti", "add", *self.options(), *storage)
        assert result.exit_code == 0, result.output
        return self

    def new_column(self, column):
        number = str(len(self.times) + len(self.requests) + len(self.columns))
        self.columns[number] = column | {"id": f"{self.address}/columns/{number}?type_id=7"}
        return self.columns[number]

    def gradebook(self):
        """By the label of each column and the id of each user, the grade on the column's own scale."""
        book = {column["label"]: {} for column in self.columns.values()}
        for number, score in (each for each in self.scores if each[0] in self.columns):
            column = self.columns[number]
            book[column["label"]].pop(score["userId"], None)
            if score["gradingProgress"] == "FullyGraded":
                book[column["label"]][score["userId"]] = (
                    score["scoreGiven"] / score["scoreMaximum"] * column["scoreMaximum"]
                )
        return book

    def hint(self, user, link=None, content=False, claims=None, context="c1"):
        """The path that starts a launch. `claims` take the place of the platform's own."""
        self.hints[hint := secrets.token_hex(8)] = user, link or Link("l0"), content, claims or {}, context
        return f"/start/{hint}"

    def message(self, user, link, content, claims, context):
        message = Message(Incoming(request), self.settings())
        message.set_user_data(user.id, [ROLE + user.role], user.name, user.email)
        message.set_launch_context_claim(context, context_title="Reliability 2030")
        message.set_nrps(f"{self.address}/members").set_ags(f"{self.address}/columns", link.column)
        if content:
            message.set_dl(f"{self.address}/content", accept_types=["ltiResourceLink"], extra_data="opaque")
        else:
            message.set_resource_link_claim(link.id, title=link.title)
            message.set_custom_parameters_claim(link.custom)
        message.set_extra_claims({LTI + "lis": {"person_sourcedid": user.number}} | claims)
        message.set_id_token_expiration(None if "iat" in claims else 60)
        return message

    def application(self):
        app = Flask("campus")

        def served(service, handle, **arguments):
            reply = service.handle_resp(handle, **arguments)
            return reply.result, reply.code

        def paged(body, status, rows):
            page = int(request.args.get("page", 1))
            more = {"Link": generate_next_link(f"{self.address}{request.path}?page={page + 1}")}
            return jsonify(body), status, more if page_of(rows, page)["more"] else {}

        @app.before_request
        def note():
            self.requests.append(request.path)
            return self.fault()

        @app.get("/frame")
        def frame():
            return f'<!doctype html><html lang="en"><title>Course</title><h1>The platform</h1><iframe name="tool" title="Tool" style="width: 98%; height: 690px" src="{escape(request.args["src"])}"></iframe><script>onmessage = (event) => (document.title = event.data.subject)</script>'

        @app.get("/start/<hint>")
        def start(hint):
            login = Login(None, self.settings())
            login.set_lti_message_hint(hint)
            return login.initiate_login(self.hints[hint][0].id)

        @app.get("/auth")
        def auth():
            launch = self.hints.pop(request.args["lti_message_hint"], None) or abort(400)
            assert (request.args["login_hint"], request.args["redirect_uri"]) == (
                launch[0].id,
                f"{self.tool}/lti/launch",
            )
            return self.message(*launch).lti_launch()

        @app.get("/keys")
        def keys():
            return self.settings().get_jwks()

        @app.post("/token")
        def token():
            return self.settings().get_access_token(request.form)

        @app.get("/members")
        def members():
            return paged(*served(roster := Roster(self), roster.handle_get_members), self.users)

        @app.get("/columns")
        def columns():
            page, status = served(grades := Grades(self), grades.handle_get_lineitems)
            return paged(page and page["content"], status, list(self.columns))

        @app.post("/columns")
        def add_column():
            return served(grades := Grades(self), grades.handle_create_lineitem)

        @app.post("/columns/<number>/scores")
        def score(number):
            assert (request.content_type, request.args["type_id"]) == ("application/vnd.ims.lis.v1.score+json", "7")
            return "", served(grades := Grades(self), grades.handle_update_score, line_item_id=number)[1]

        @app.post("/content")
        def content():
            self.answer = self.settings().tool_validate_and_decode(request.form["JWT"])
            for item in self.settings().validate_deeplinking_resp(request.form):
                column = self.new_column(item["lineItem"])["id"] if "lineItem" in item else None
                self.links[item["title"]] = Link(
                    f"l{len(self.links) + 1}", item["title"], item.get("custom", {}), column
                )
            return f"Added: {escape(', '.join(self.links))}"

        @app.get("/configuration")
        def configuration():
            paths = {"authorization_endpoint": "auth", "token_endpoint": "token", "jwks_uri": "keys", "registration_endpoint": "register"}  # fmt: skip
            return (
                {"issuer": self.address}
                | {name: f"{self.address}/{path}" for name, path in paths.items()}
                | self.published
            )

        @app.post("/register")
        def register():
            if request.headers.get("Authorization") != "Bearer from-the-platform":
                abort(401)
            self.registered.append(request.json)
            return request.json | {
                "client_id": self.client_id,
                TOOL: request.json[TOOL] | {"deployment_id": self.deployment},
            }

        return app

    def signed(self, person, user, link=None, **options):
        """Takes a person through the login. Returns the fields that their browser is to post to the service."""
        address, fields = form_in(person.http.get(self.address + self.hint(user, link, **options)).text)
        reply = person.http.post(address, fields)
        assert reply.url.startswith(self.address), reply.text
        return form_in(reply.text)[1]

    def launch(self, user, link=None, person=None, **options):
        """Returns the person, with the page that they have come to as `landed`."""
        person = person or (Instructor if user.role == "Instructor" else Student)(self.tool)
        person.landed = person.http.post(f"{self.tool}/lti/launch", self.signed(person, user, link, **options))
        person.path, person.csrf = urlsplit(person.landed.url).path, None
        return person

    def connect(self, teacher, **fields):
        """Connects the course to the class of an instructor who has a password. Returns them, as signed in by it."""
        launched = self.launch(TEACHER)
        launched.do("/account/platform", email="instructor1@example.org", password=PASSWORD)
        launched.do(f"{launched.path}/class", course=teacher.course.split("/")[-1], **fields)
        launched.course = teacher.course
        return launched

    def add_activity(self, *assignments):
        """By deep linking, as the teacher. Takes the addresses of assignments."""
        teacher = self.launch(TEACHER, content=True)
        page = teacher.post(teacher.path, assignment=[each.split("/")[-1] for each in assignments])
        assert teacher.http.post(*form_in(page.text)).ok
        return list(self.links.values())[-1]
