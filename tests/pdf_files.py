"""Small PDF files, written by hand so that the tests do not depend on the library that reads them."""

COLOURS = [(255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 0), (255, 0, 255)]
# The standard security handler, with keys that the empty password does not open.
ENCRYPTION = f"/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'ab' * 32}> /U <{'cd' * 32}> >> /ID [<01> <01>]"


def pdf_of(words, size=(400, 300), encrypted=False):
    """A page for each word. Its left half has the next of COLOURS, and its right half has the word on white."""
    width, height = size
    kids = " ".join(f"{3 + 2 * index} 0 R" for index in range(len(words)))
    objects = ["<< /Type /Catalog /Pages 2 0 R >>", f"<< /Type /Pages /Kids [{kids}] /Count {len(words)} >>"]
    font = "<< /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"
    for index, word in enumerate(words):
        colour = " ".join(str(level / 255) for level in COLOURS[index % len(COLOURS)])
        drawing = f"{colour} rg 0 0 {width / 2} {height} re f 0 g BT /F 20 Tf {0.6 * width} 40 Td ({word}) Tj ET"
        page = f"/MediaBox [0 0 {width} {height}] /Resources {font} /Contents {4 + 2 * index} 0 R"
        objects.append(f"<< /Type /Page /Parent 2 0 R {page} >>")
        objects.append(f"<< /Length {len(drawing)} >>\nstream\n{drawing}\nendstream")

    text = "%PDF-1.4\n"
    table = f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, start=1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    trailer = f"trailer\n<< /Size {len(objects) + 1} /Root 1 0 R {ENCRYPTION if encrypted else ''} >>"
    return f"{text}{table}{trailer}\nstartxref\n{len(text)}\n%%EOF\n".encode()
