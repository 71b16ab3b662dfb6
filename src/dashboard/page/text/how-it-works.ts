const en = {
  'how.lead':
    'GitHub lists repositories by their last push. gitpins gives yours a harmless push each, in the order that puts your choice on top.',
  'how.steps': 'What happens',
  'how.step.choose':
    'You choose an order. It is saved as .github/gitpins.yml in a repository of yours; without that file, nothing is moved.',
  'how.step.notice':
    'A push puts another repository on top. GitHub tells gitpins, and a sweep, a regular look at your list, catches the rest.',
  'how.step.touch':
    'gitpins touches each pin that must move: it creates a tag on an empty commit and deletes it at once. Your branches and files stay as they are.',
  'how.step.report': 'It reads the list back, and reports in a check run beside your file.',
  'how.know': 'Before you start',
  'how.dates': 'Dates change',
  'how.dates.text':
    'A touched repository says "Updated just now", although its code is the same. The earlier date cannot be put back.',
  'how.visible': 'Touches are visible',
  'how.visible.text':
    'Each is an event that activity feeds, chat integrations and webhooks can see, and it starts workflows that run on delete.',
  'how.cards': 'These are not the six "Pinned" cards',
  'how.cards.text':
    "gitpins orders the list on your Repositories tab. Only you can choose the cards on your profile's front page, though the list can follow them.",
  'how.rules': 'GitHub does not endorse it',
  'how.rules.text':
    'Its policies forbid excessive automated activity, and do not mention ordering your own repositories. gitpins limits its repairs for that reason.',
  'how.permissions': 'Permissions, and why',
  'how.contents': 'Contents: read and write',
  'how.contents.text':
    'To read and save your config, and to create and delete the tag. GitHub has no narrower permission for that, and this one would allow changing code, so you may grant only your pins and the config repository. A push to any other is then repaired at the next sweep, and not at once.',
  'how.checks': 'Checks: read and write',
  'how.checks.text':
    'To report beside your file, and to keep the repair log there. gitpins has no database.',
  'how.metadata': 'Metadata: read',
  'how.metadata.text': 'To list your repositories and the times of their last pushes.',
};

const es: typeof en = {
  'how.lead':
    'GitHub ordena los repositorios por su último push. gitpins hace a los tuyos un push inofensivo, en el orden que deja arriba los que elijas.',
  'how.steps': 'Qué ocurre',
  'how.step.choose':
    'Eliges un orden. Se guarda como .github/gitpins.yml en un repositorio tuyo; sin ese archivo no se mueve nada.',
  'how.step.notice':
    'Un push pone arriba otro repositorio. GitHub avisa a gitpins, y un barrido, un repaso periódico de tu lista, detecta el resto.',
  'how.step.touch':
    'gitpins toca cada fijado que debe moverse: crea una etiqueta en un commit vacío y la borra al instante. Tus ramas y archivos no cambian.',
  'how.step.report': 'Vuelve a leer la lista e informa en una comprobación junto a tu archivo.',
  'how.know': 'Antes de empezar',
  'how.dates': 'Las fechas cambian',
  'how.dates.text':
    'Un repositorio tocado aparece como recién actualizado, aunque su código sea el mismo. La fecha anterior no se puede recuperar.',
  'how.visible': 'Los toques son visibles',
  'how.visible.text':
    'Cada uno es un evento que pueden ver los registros de actividad, las integraciones de chat y los webhooks, e inicia los flujos de trabajo que se ejecutan con delete.',
  'how.cards': 'No son las seis tarjetas «Pinned»',
  'how.cards.text':
    'gitpins ordena la lista de tu pestaña Repositories. Las tarjetas de la portada de tu perfil solo puedes elegirlas tú, aunque la lista puede seguirlas.',
  'how.rules': 'GitHub no lo respalda',
  'how.rules.text':
    'Sus normas prohíben la actividad automatizada excesiva y no mencionan ordenar los repositorios propios. Por eso gitpins limita sus reparaciones.',
  'how.permissions': 'Permisos, y para qué',
  'how.contents': 'Contents: lectura y escritura',
  'how.contents.text':
    'Para leer y guardar tu configuración, y para crear y borrar la etiqueta. GitHub no ofrece un permiso más limitado y este permitiría cambiar código, así que puedes conceder solo tus fijados y el repositorio de configuración. Un push a cualquier otro se repara entonces en el siguiente barrido, y no al instante.',
  'how.checks': 'Checks: lectura y escritura',
  'how.checks.text':
    'Para informar junto a tu archivo y guardar allí el registro de reparaciones. gitpins no tiene base de datos.',
  'how.metadata': 'Metadata: lectura',
  'how.metadata.text': 'Para listar tus repositorios y la hora de su último push.',
};

export const howItWorks = { en, es };
