const en = {
  'settings.what': 'What stays on top',
  'settings.when': 'When to repair',
  'settings.how': 'Touches',
  'setting.top.hint': 'It counts your own pins first. Leave it empty to keep them all.',
  'setting.include_private.hint': 'Orders the list as you see it, and not as visitors do.',
  'setting.enabled.hint': 'Turn this off to pause everything.',
  'setting.on_push.hint':
    'Otherwise the order waits for the next sweep, a regular look at your list.',
  'setting.dry_run.hint': 'Says what would be moved, and moves nothing.',
  'setting.sweep_hours.hint': 'It catches pushes that gitpins was not told about.',
  'setting.ignore.hint':
    'For those that a bot pushes to. They may stand above your pins, and start no repair.',
  'setting.repairs_per_day.hint': 'Further ones are put off. Saving and Repair now never wait.',
  'setting.fill.hint': 'These follow your own pins.',
  'setting.topic.hint':
    'One of the topics that you give repositories on GitHub. Leave it empty for any.',
  'setting.exclude.hint': 'They are passed over, and stay below your pins.',
  'setting.allow_above.hint':
    'Pushes to what you are working on then need no repair. Saving and Repair now still restore the exact order.',
  'setting.touch.hint':
    'gitpins creates a ref and deletes it at once, which GitHub counts as a push. This is called a touch.',
  'setting.expected': 'Write {expected}.',
  'hours.all': 'Every hour',
  'hours.none': 'None',
  'hours.every': 'Every {count} h',
  'hours.daily': 'Once a day',
  'touch.tag': 'A tag on an empty commit',
  'touch.tag.hint': 'Recommended. It starts no release.',
  'touch.branch': 'A branch on an empty commit',
  'touch.branch.hint': 'For repositories whose rules forbid new tags.',
  'touch.ref': 'A hidden ref',
  'touch.ref.hint':
    'Sends no events at all, but may have no effect. Try it with gitpins doctor --probe.',
  'touch.head-tag': 'A tag on your latest commit',
  'touch.head-tag.hint': 'A last resort: it can start workflows and publish a release.',
  'fill.none': 'Nothing',
  'allow.none': 'Keep my pins at the very top',
  allow: 'Let my most recent project stay on top|Let my {count} most recent projects stay on top',
  'names.example': 'name or *-history',
  'names.add': 'Add',
  'names.remove': 'Remove {name}',
  'names.invalid':
    'Write one name, owner/name or URL. In the name, * stands for any characters and ? for one.',
  'names.full': 'The list holds at most {count} entries.',
};

const es: typeof en = {
  'settings.what': 'Qué se queda arriba',
  'settings.when': 'Cuándo reparar',
  'settings.how': 'Toques',
  'setting.top.hint': 'Cuenta primero tus propios fijados. Déjalo vacío para mantenerlos todos.',
  'setting.include_private.hint':
    'Ordena la lista como la ves tú, y no como la ven los visitantes.',
  'setting.enabled.hint': 'Desactívalo para pausarlo todo.',
  'setting.on_push.hint':
    'Si no, el orden espera al siguiente barrido, un repaso periódico de tu lista.',
  'setting.dry_run.hint': 'Indica qué se movería, sin mover nada.',
  'setting.sweep_hours.hint': 'Detecta los push de los que gitpins no recibió aviso.',
  'setting.ignore.hint':
    'Para aquellos a los que hace push un bot. Pueden quedar por encima de tus fijados y no provocan reparaciones.',
  'setting.repairs_per_day.hint': 'Las demás se aplazan. Guardar y «Reparar ahora» nunca esperan.',
  'setting.fill.hint': 'Van después de tus propios fijados.',
  'setting.topic.hint':
    'Uno de los temas que pones a tus repositorios en GitHub. Déjalo vacío para cualquiera.',
  'setting.exclude.hint': 'Se pasan por alto y quedan debajo de tus fijados.',
  'setting.allow_above.hint':
    'Así los push a aquello en lo que trabajas no necesitan reparación. Guardar y «Reparar ahora» siguen restaurando el orden exacto.',
  'setting.touch.hint':
    'gitpins crea una referencia y la borra al instante, y GitHub lo cuenta como un push. A eso se le llama un toque.',
  'setting.expected': 'Escribe {expected}.',
  'hours.all': 'Cada hora',
  'hours.none': 'Ninguna',
  'hours.every': 'Cada {count} h',
  'hours.daily': 'Una vez al día',
  'touch.tag': 'Una etiqueta en un commit vacío',
  'touch.tag.hint': 'Recomendado. No lanza ninguna publicación.',
  'touch.branch': 'Una rama en un commit vacío',
  'touch.branch.hint': 'Para repositorios cuyas reglas prohíben etiquetas nuevas.',
  'touch.ref': 'Una referencia oculta',
  'touch.ref.hint':
    'No envía ningún evento, pero puede no surtir efecto. Pruébalo con gitpins doctor --probe.',
  'touch.head-tag': 'Una etiqueta en tu último commit',
  'touch.head-tag.hint': 'Último recurso: puede iniciar flujos de trabajo y publicar una versión.',
  'fill.none': 'Nada',
  'allow.none': 'Mis fijados siempre arriba del todo',
  allow: 'Dejar arriba mi último proyecto|Dejar arriba mis {count} últimos proyectos',
  'names.example': 'nombre o *-history',
  'names.add': 'Añadir',
  'names.remove': 'Quitar {name}',
  'names.invalid':
    'Escribe un nombre, propietario/nombre o URL. En el nombre, * equivale a varios caracteres y ? a uno.',
  'names.full': 'La lista admite como máximo {count} entradas.',
};

export const settings = { en, es };
