const en = {
  'fix.then': 'After a fix on GitHub, press Repair now.',
  'fix.unseenRef': 'Our ref may be left in a repository that you cannot see.',
  cause: '{name} caused {count} of the last {of} repairs.',
  'cause.private':
    'A private repository caused {count} of the last {of} repairs. To stop that, unpin it if it is pinned, and ignore it in Settings.',
  'cause.ignore': 'Ignore {name}',
  'cause.unpin': 'Unpin and ignore {name}',
  'cause.spent':
    'To need fewer repairs, let recent work stay on top, or ignore busy repositories in Settings.',
  passedOver: '{file} is passed over.',
  'passedOver.unseen': 'A file in a private repository is passed over.',
  'passedOver.not-granted':
    'The app has no access to its repository. If it is meant to count, grant that.',
  'passedOver.inherited':
    "It came with a fork, and the fork's owner has not changed it. If it is meant to count, commit a change to it on GitHub.",
  'passedOver.unknown-origin':
    'It is in a fork, and who wrote it cannot be told. If it is meant to count, put it in a repository that is no fork.',
  'passedOver.newer-repository':
    "Its repository is newer than that of the organization's other config. If it is meant to take over, remove the old file first.",
};

const es: typeof en = {
  'fix.then': 'Tras corregirlo en GitHub, pulsa «Reparar ahora».',
  'fix.unseenRef': 'Nuestra referencia puede seguir en un repositorio que no puedes ver.',
  cause: '{name} causó {count} de las últimas {of} reparaciones.',
  'cause.private':
    'Un repositorio privado causó {count} de las últimas {of} reparaciones. Para evitarlo, suéltalo si está fijado e ignóralo en Ajustes.',
  'cause.ignore': 'Ignorar {name}',
  'cause.unpin': 'Soltar e ignorar {name}',
  'cause.spent':
    'Para necesitar menos reparaciones, deja arriba tu trabajo reciente o ignora en Ajustes los repositorios más activos.',
  passedOver: 'Se pasa por alto {file}.',
  'passedOver.unseen': 'Se pasa por alto un archivo de un repositorio privado.',
  'passedOver.not-granted':
    'La aplicación no tiene acceso a su repositorio. Si debe contar, concédeselo.',
  'passedOver.inherited':
    'Vino con un fork, y el propietario del fork no lo ha cambiado. Si debe contar, haz un commit que lo cambie en GitHub.',
  'passedOver.unknown-origin':
    'Está en un fork y no se puede saber quién lo escribió. Si debe contar, ponlo en un repositorio que no sea un fork.',
  'passedOver.newer-repository':
    'Su repositorio es más reciente que el de la otra configuración de la organización. Si debe sustituirla, borra antes el archivo antiguo.',
};

export const advice = { en, es };
