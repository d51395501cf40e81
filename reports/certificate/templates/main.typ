// What every PDF has, whoever wrote its template.
#import "parts.typ": view, stamp

#set document(title: view.running_head, author: view.lab.name, description: view.front.subject)
#set text(lang: view.language)
#set page(paper: "a4", foreground: stamp)
#pdf.attach("/record.zip", relationship: "source", mime-type: "application/zip", description: view.labels.record)

#include "/certificate.typ"
