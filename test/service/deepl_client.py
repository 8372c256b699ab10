"""Uses a service as DeepL's official Python client does, and prints what it got as JSON."""
import io
import json
import sys

import deepl
from deepl.api_data import MultilingualGlossaryDictionaryEntries as Dictionary

client = deepl.DeepLClient("any-key", server_url=sys.argv[1], send_platform_info=False)
pairs = client.get_glossary_languages()
one = client.create_glossary("Bicycles", "EN", "DE", {"sprocket": "Kettenrad"})
many = client.create_multilingual_glossary(
    "Shop", [Dictionary("en", "de", {"chain": "Kette"})]
)
client.update_multilingual_glossary_dictionary(
    many, Dictionary("en", "de", {"pedal": "Tretkurbel"})
)
options = {"source_lang": "EN", "target_lang": "DE"}
marked = client.translate_text(
    "Clean the sprocket of <x>Fast Bike</x>", glossary=one, tag_handling="xml", ignore_tags=["x"], **options
)
plain = client.translate_text("A chain and a pedal", glossary=many, custom_instructions=["Be brief"], **options)
document = io.BytesIO()
client.translate_document("A worn sprocket", document, filename="a.txt", glossary=one, **options)
entries = client.get_glossary_entries(one)
client.delete_glossary(one)
client.delete_multilingual_glossary(many)
try:
    client.get_glossary(one.glossary_id)
    is_gone = False
except deepl.GlossaryNotFoundException:
    is_gone = True

print(json.dumps({
    "hasPair": any((pair.source_lang, pair.target_lang) == ("en", "de") for pair in pairs),
    "texts": [marked.text, plain.text, document.getvalue().decode()],
    "entries": entries,
    "isGone": is_gone,
}))
