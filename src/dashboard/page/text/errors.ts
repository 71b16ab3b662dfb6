const en = {
  'error.offline': 'The server could not be reached. Check your connection.',
  'error.bad-request': 'The request was not understood. Reload the page.',
  'error.unconfirmed': "Type the account's name to confirm.",
  'error.signed-out': 'Your sign-in has expired.',
  'error.stale-sign-in': 'This needs a sign-in from the last ten minutes.',
  'error.forged': 'This page belongs to an earlier sign-in. Reload it.',
  'error.not-admin': 'This page is for the operators of this server.',
  'error.no-push-access': 'This needs push access to the config repository.',
  'error.suspended':
    'The app is suspended on this account. Ask its owner, or the operator of this server.',
  'error.not-found': 'You have no such account with the app installed.',
  'error.conflict': 'The file was changed elsewhere, and was not overwritten.',
  'error.dry-run': 'This server is set to only report, and writes nothing to GitHub.',
  'error.undeletable':
    'A config file cannot be deleted from here, so nothing was removed. Delete it on GitHub, then try again.',
  'error.invalid-config': 'Pin at least one repository, or choose a way to fill in Settings.',
  'error.rate-limited': "GitHub's rate limit is reached. Try again in a few minutes.",
  'error.internal': 'Something went wrong on our side. Try again later.',
  'error.denied': 'GitHub refused the request. Check your access and that of the app.',
  'error.unavailable': 'GitHub did not answer. Try again.',
  'error.partly-removed':
    'GitHub failed after some of the config files were deleted. Try again for the rest.',
  'error.too-large':
    'The config file is, or would be, larger than 64 KiB, which gitpins does not read. Shorten it on GitHub.',
  'error.uneditable':
    'The config file cannot be edited safely as it is written. Change it on GitHub.',
  'error.not-granted': 'A file there would not count. Give the app access to that repository.',
  'error.would-not-count':
    "A file that you save in this fork would not count as its owner's. Ask the owner to save it, or use a repository that is no fork.",
};

const es: typeof en = {
  'error.offline': 'No se pudo contactar con el servidor. Revisa tu conexión.',
  'error.bad-request': 'No se entendió la petición. Recarga la página.',
  'error.unconfirmed': 'Escribe el nombre de la cuenta para confirmar.',
  'error.signed-out': 'Tu sesión ha caducado.',
  'error.stale-sign-in': 'Esto requiere haber iniciado sesión en los últimos diez minutos.',
  'error.forged': 'Esta página es de una sesión anterior. Recárgala.',
  'error.not-admin': 'Esta página es para quienes administran este servidor.',
  'error.no-push-access': 'Esto requiere permiso de escritura en el repositorio de configuración.',
  'error.suspended':
    'La aplicación está suspendida en esta cuenta. Consulta a su propietario o a quien administra este servidor.',
  'error.not-found': 'No tienes esa cuenta con la aplicación instalada.',
  'error.conflict': 'El archivo se cambió en otro sitio y no se ha sobrescrito.',
  'error.dry-run':
    'Este servidor está configurado para solo informar, y no escribe nada en GitHub.',
  'error.undeletable':
    'Un archivo de configuración no se puede borrar desde aquí, así que no se ha eliminado nada. Bórralo en GitHub y vuelve a intentarlo.',
  'error.invalid-config': 'Fija al menos un repositorio o elige en Ajustes cómo llenar los huecos.',
  'error.rate-limited': 'Se alcanzó el límite de GitHub. Inténtalo dentro de unos minutos.',
  'error.internal': 'Algo ha fallado por nuestra parte. Inténtalo más tarde.',
  'error.denied': 'GitHub rechazó la petición. Revisa tu acceso y el de la aplicación.',
  'error.unavailable': 'GitHub no respondió. Inténtalo de nuevo.',
  'error.partly-removed':
    'GitHub falló después de borrar algunos archivos de configuración. Vuelve a intentarlo con el resto.',
  'error.too-large':
    'El archivo de configuración supera, o superaría, los 64 KiB, y gitpins no lo lee. Acórtalo en GitHub.',
  'error.uneditable':
    'El archivo de configuración no se puede editar con seguridad tal como está escrito. Cámbialo en GitHub.',
  'error.not-granted': 'Un archivo ahí no contaría. Da a la aplicación acceso a ese repositorio.',
  'error.would-not-count':
    'Un archivo que guardes en este fork no contaría como de su propietario. Pídele que lo guarde, o usa un repositorio que no sea un fork.',
};

export const errors = { en, es };
