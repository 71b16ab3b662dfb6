const en = {
  export: 'Export',
  'export.text':
    'gitpins has no database. All that it knows is your config file and the repair log in its check run.',
  'export.json': 'Config and log as JSON',
  'export.csv': 'Log as CSV',
  secret: 'Repair on your own schedule',
  'secret.text':
    'Whoever has the sync secret can ask for a repair of your saved order, ten times an hour, and nothing else.',
  'secret.show': 'Show the secret',
  'secret.value': 'Store this as the Actions secret GITPINS_SYNC_SECRET',
  'secret.workflow': 'Commit this as .github/workflows/gitpins.yml',
  'secret.local':
    "No workflow is offered: it would run on a machine of GitHub's, which cannot reach {origin}. Give this server a public address in GITPINS_PUBLIC_URL, or run this on a machine that can reach it.",
  'secret.command': 'Asks for a repair',
  remove: 'Remove my data',
  'remove.text':
    'Deletes the config file, revokes your sign-in, and takes you to where the app is uninstalled.',
  'remove.file': '{path} is deleted. Its earlier versions stay in git.',
  'remove.noFile': 'There is no config file that you can delete.',
  'remove.log':
    'The repair log ({count} entry) stays in a check run, which GitHub lets no app delete. Deleting the repository removes it.|The repair log ({count} entries) stays in a check run, which GitHub lets no app delete. Deleting the repository removes it.',
  'remove.grant':
    "Your authorization is revoked, and its cookie removed. The operator's server log may keep your login.",
  'remove.shared': 'Remove the config of {name}',
  'remove.shared.text':
    'Deletes the config of {name} for everyone, revokes your sign-in, and takes you to where the app is uninstalled.',
  'remove.confirm': 'Remove for everyone',
  'remove.everyone':
    "This is the config of {name}, not yours alone. It is deleted for everyone there, and the order of {name} is no longer kept. Your own account's config stays.",
  'remove.refused':
    'Nothing can be removed from here, because a file that stayed would take over. Delete these on GitHub first:',
  'remove.read-only': '{path}, to which you or the app cannot write',
  'remove.protected': '{path}, which is on a protected branch',
  'remove.hidden': 'a config file in a repository that you cannot see',
};

const es: typeof en = {
  export: 'Exportar',
  'export.text':
    'gitpins no tiene base de datos. Todo lo que sabe es tu archivo de configuración y el registro de su comprobación.',
  'export.json': 'Configuración y registro en JSON',
  'export.csv': 'Registro en CSV',
  secret: 'Reparar con tu propio horario',
  'secret.text':
    'Quien tenga este secreto puede pedir que se repare tu orden guardado, diez veces por hora, y nada más.',
  'secret.show': 'Mostrar el secreto',
  'secret.value': 'Guarda esto como el secreto de Actions GITPINS_SYNC_SECRET',
  'secret.workflow': 'Guarda esto como .github/workflows/gitpins.yml',
  'secret.local':
    'No se ofrece un flujo de trabajo: se ejecutaría en una máquina de GitHub, que no puede llegar a {origin}. Da a este servidor una dirección pública en GITPINS_PUBLIC_URL, o ejecuta esto en una máquina que sí llegue.',
  'secret.command': 'Pide una reparación',
  remove: 'Eliminar mis datos',
  'remove.text':
    'Borra el archivo de configuración, revoca tu inicio de sesión y te lleva a donde se desinstala la aplicación.',
  'remove.file': 'Se borra {path}. Sus versiones anteriores siguen en git.',
  'remove.noFile': 'No hay ningún archivo de configuración que puedas borrar.',
  'remove.log':
    'El registro ({count} entrada) sigue en una comprobación, que GitHub no deja borrar a ninguna aplicación. Desaparece al borrar el repositorio.|El registro ({count} entradas) sigue en una comprobación, que GitHub no deja borrar a ninguna aplicación. Desaparece al borrar el repositorio.',
  'remove.grant':
    'Se revoca tu autorización y se elimina su cookie. El registro del servidor puede conservar tu nombre de usuario.',
  'remove.shared': 'Eliminar la configuración de {name}',
  'remove.shared.text':
    'Borra la configuración de {name} para todos, revoca tu inicio de sesión y te lleva a donde se desinstala la aplicación.',
  'remove.confirm': 'Eliminar para todos',
  'remove.everyone':
    'Esta es la configuración de {name}, no solo tuya. Se borra para todos sus miembros y el orden de {name} deja de mantenerse. La de tu propia cuenta se conserva.',
  'remove.refused':
    'No se puede eliminar nada desde aquí, porque un archivo que quedara tomaría el relevo. Borra antes estos en GitHub:',
  'remove.read-only': '{path}, donde tú o la aplicación no podéis escribir',
  'remove.protected': '{path}, que está en una rama protegida',
  'remove.hidden': 'un archivo de configuración en un repositorio que no puedes ver',
};

export const data = { en, es };
