"""A whole editing session, through a client that checks every message against the protocol."""

import asyncio
import os
from pathlib import Path

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities
from pytest_lsp.client import make_test_lsp_client

EXAMPLES = Path(__file__).parents[2] / "examples"
ECOLI = (EXAMPLES / "ecoli.arena").read_text()
CROSSING = (EXAMPLES / "crossing.arena").read_text()
PROFILES = ["visual-studio-code", "neovim", "emacs"]


def make_client():
    """The stock client, plus the requests that every real editor answers."""
    client = make_test_lsp_client()
    client.applied = []

    @client.feature(types.WORKSPACE_APPLY_EDIT)
    def apply_edit(params):
        client.applied.append(params.edit)
        return types.ApplyWorkspaceEditResult(applied=True)

    for method in [
        types.CLIENT_REGISTER_CAPABILITY,
        types.WORKSPACE_CODE_LENS_REFRESH,
        types.WORKSPACE_INLAY_HINT_REFRESH,
        types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
    ]:
        client.feature(method)(lambda params: None)
    return client


class Buffer:
    """An open document. Its text is ASCII, so that every position encoding agrees."""

    def __init__(self, client, path, text):
        self.client, self.uri, self.text, self.version = client, path.as_uri(), text, 1
        self.id = types.TextDocumentIdentifier(self.uri)
        item = types.TextDocumentItem(self.uri, "arena", self.version, text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def position(self, offset):
        lines = self.text[:offset].split("\n")
        return types.Position(len(lines) - 1, len(lines[-1]))

    def offset(self, position):
        lines = self.text.splitlines(keepends=True)
        return sum(map(len, lines[: position.line])) + position.character

    def range(self, text):
        start = self.text.index(text)
        return types.Range(self.position(start), self.position(start + len(text)))

    def at(self, text):
        return {"text_document": self.id, "position": self.range(text).start}

    def replace(self, old, new):
        change = types.TextDocumentContentChangePartial(self.range(old), new)
        self.text, self.version = self.text.replace(old, new, 1), self.version + 1
        identifier = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(identifier, [change]))

    def edited(self, edits):
        text = self.text
        for edit in reversed(edits):
            start, end = self.offset(edit.range.start), self.offset(edit.range.end)
            text = text[:start] + edit.new_text + text[end:]
        return text

    def after(self, workspace_edit):
        [change] = workspace_edit.document_changes
        assert (change.text_document.uri, change.text_document.version) == (self.uri, self.version)
        return self.edited(change.edits)

    async def wait_for(self, wanted):
        while not wanted(self.client.diagnostics.get(self.uri, [])):
            method = types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS
            # The client's own coroutine starts to listen a turn later, and can miss the last message.
            published = self.client.protocol.wait_for_notification_async(method)
            await asyncio.wait_for(published, timeout=120)


@pytest_lsp.fixture(
    params=PROFILES,
    config=ClientServerConfig([os.environ["ARENA_BIN"], "lsp"], client_factory=make_client),
)
async def client(request, tmp_path, lsp_client: LanguageClient):
    folders = [types.WorkspaceFolder(tmp_path.as_uri(), "models")]
    capabilities = client_capabilities(request.param)
    await lsp_client.initialize_session(types.InitializeParams(capabilities, workspace_folders=folders))
    yield
    await lsp_client.shutdown_session()
    assert lsp_client.error is None
    assert lsp_client.messages == []


@pytest.fixture
async def ecoli(client, tmp_path):
    return Buffer(client, tmp_path / "ecoli.arena", ECOLI)


def codes(diagnostics):
    return {diagnostic.code for diagnostic in diagnostics}


async def test_errors_come_and_go(ecoli):
    ecoli.replace("CRP -> GalS", "CRP -> CRP, Nobody")
    await ecoli.wait_for(lambda found: {"self-loop", "undeclared-machine"} <= codes(found))
    ecoli.replace("CRP -> CRP, Nobody", "CRP -> GalS")
    await ecoli.wait_for(lambda found: any("behavior preserved" in one.message for one in found))


async def test_hover_names_the_class(client, ecoli):
    hover = await client.text_document_hover_async(types.HoverParams(**ecoli.at("AraF")))
    assert "AraE, AraF, AraG, AraH" in hover.contents.value.replace("*", "")


async def test_an_action_minimizes_the_arena(client, ecoli):
    params = types.CodeActionParams(ecoli.id, ecoli.range("EColi"), types.CodeActionContext([]))
    action = (await client.text_document_code_action_async(params))[0]
    assert action.title == "Minimize arena EColi: 17 → 9 nodes (behavior preserved)"
    can_resolve = client.capabilities.text_document.code_action.resolve_support is not None
    assert (action.edit is None) == can_resolve
    if can_resolve:
        action = await client.code_action_resolve_async(action)
    assert "node AraE: Gene" in ecoli.after(action.edit)


async def test_a_lens_minimizes_the_arena(client, ecoli):
    command = (await client.text_document_code_lens_async(types.CodeLensParams(ecoli.id)))[-1].command
    await client.workspace_execute_command_async(types.ExecuteCommandParams(command.command, command.arguments))
    assert "node AraE: Gene" in ecoli.after(client.applied[0])


async def test_completion_and_signature_help(client, ecoli):
    found = await client.text_document_completion_async(types.CompletionParams(**ecoli.at("Gene(LacI")))
    assert any(item.label.startswith("Gene") for item in found.items)
    help = await client.text_document_signature_help_async(types.SignatureHelpParams(**ecoli.at("LacI*, HiLac)")))
    assert (help.signatures[0].label, help.active_parameter) == ("Gene(off, active, product)", 1)


async def test_navigation(client, ecoli):
    at = ecoli.at("LacZ ->")
    assert len(await client.text_document_definition_async(types.DefinitionParams(**at))) == 1
    assert len(await client.text_document_document_highlight_async(types.DocumentHighlightParams(**at))) == 3
    params = types.ReferenceParams(context=types.ReferenceContext(False), **at)
    assert len(await client.text_document_references_async(params)) == 2
    [item] = await client.text_document_prepare_call_hierarchy_async(types.CallHierarchyPrepareParams(**at))
    calls = await client.call_hierarchy_outgoing_calls_async(types.CallHierarchyOutgoingCallsParams(item))
    assert {call.to.name for call in calls} == {"LacI", "GalS"}


async def test_structure_and_decorations(client, ecoli):
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(ecoli.id))
    assert symbols[-1].name == "EColi"
    assert (await client.workspace_symbol_async(types.WorkspaceSymbolParams("Gene")))[0].name == "Gene"
    assert await client.text_document_folding_range_async(types.FoldingRangeParams(ecoli.id))
    tokens = await client.text_document_semantic_tokens_full_async(types.SemanticTokensParams(ecoli.id))
    assert tokens.data and len(tokens.data) % 5 == 0
    hints = await client.text_document_inlay_hint_async(types.InlayHintParams(ecoli.id, ecoli.range("LacY, LacA:")))
    assert "≅ LacY" in [hint.label[0].value for hint in hints]


async def test_rename_and_formatting(client, ecoli):
    edit = await client.text_document_rename_async(types.RenameParams(new_name="Operon", **ecoli.at("Gene(")))
    assert ecoli.after(edit) == ECOLI.replace("Gene(", "Operon(")
    ecoli.replace("CRP -> GalS", "CRP->GalS")
    params = types.DocumentFormattingParams(ecoli.id, types.FormattingOptions(2, True))
    assert ecoli.edited(await client.text_document_formatting_async(params)) == ECOLI


async def test_an_import_is_followed_on_disk(client, tmp_path):
    user = Buffer(client, tmp_path / "user.arena", 'import "genes.arena"\narena A { node CRP }\n')
    await user.wait_for(lambda found: "unresolved-import" in codes(found))
    (tmp_path / "genes.arena").write_text(ECOLI)
    await user.wait_for(lambda found: "unresolved-import" not in codes(found))
    [link] = await client.text_document_document_link_async(types.DocumentLinkParams(user.id))
    assert link.target == (tmp_path / "genes.arena").as_uri()


async def test_an_assertion_fails_and_holds_again(client: LanguageClient, tmp_path: Path) -> None:
    crossing = Buffer(client, tmp_path / "crossing.arena", CROSSING)

    async def hint() -> str:
        params = types.InlayHintParams(crossing.id, crossing.range("assert never (drive and walk)"))
        [found] = await client.text_document_inlay_hint_async(params)
        return found.label[0].value

    assert await hint() == "✓ holds"
    crossing.replace("when stopped", "when drive")
    await crossing.wait_for(lambda found: "assertion-fails" in codes(found))
    assert await hint() == "✗ fails"
    crossing.replace("when drive", "when stopped")
    await crossing.wait_for(lambda found: not found)
    assert await hint() == "✓ holds"
