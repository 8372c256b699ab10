"""Translates files with docutranslate, in one process: peer.py BASE_URL OUT_FOLDER FILE...

It uses the workflows, since the SDK's client cannot be imported without the optional docling.
"""
import asyncio
import logging
import sys
from pathlib import Path

from docutranslate.workflow import docx_workflow as docx, pptx_workflow as pptx, xlsx_workflow as xlsx

KINDS = {
    "docx": (docx.DocxWorkflow, docx.DocxWorkflowConfig, docx.DocxTranslatorConfig, docx.Docx2HTMLExporterConfig),
    "pptx": (pptx.PPTXWorkflow, pptx.PPTXWorkflowConfig, pptx.PPTXTranslatorConfig, pptx.PPTX2HTMLExporterConfig),
    "xlsx": (xlsx.XlsxWorkflow, xlsx.XlsxWorkflowConfig, xlsx.XlsxTranslatorConfig, xlsx.Xlsx2HTMLExporterConfig),
}


async def translate(file: Path, url: str, folder: str) -> None:
    kind = file.suffix[1:]
    workflow_type, config_type, translator_type, exporter_type = KINDS[kind]
    translator = translator_type(base_url=url, api_key="none", model_id="test-model", to_lang="German", streaming=False)
    try:
        workflow = workflow_type(config_type(translator_config=translator, html_exporter_config=exporter_type()))
        await workflow.read_path(file).translate_async()
        getattr(workflow, f"save_as_{kind}")(name=file.name, output_dir=folder)
    except Exception as error:
        print(f"{file}: {error}", file=sys.stderr)


async def main(url: str, folder: str, *files: str) -> None:
    await asyncio.gather(*(translate(Path(file), url, folder) for file in files))


logging.disable(logging.CRITICAL)
asyncio.run(main(*sys.argv[1:]))
