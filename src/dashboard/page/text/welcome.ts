const en = {
  'landing.title': 'Keep your best work on top',
  'landing.lead':
    'GitHub lists your repositories by last push, so a typo fix buries the ones you are proud of. Drag them into order once, and gitpins keeps them there.',
  'landing.promise':
    'It adds no commit to your projects and starts no release. Your order lives in a file that you own.',
  'landing.typo': 'typo fix, just now',
  'landing.failed':
    "The sign-in did not go through. Try again; if it keeps failing, the server's log says why.",
  'removed.title': 'Your authorization is revoked',
  'removed.text':
    'You are signed out. The app stays installed on {name} until it is uninstalled on GitHub.',
  'removed.uninstall': 'Uninstall the app on GitHub',
  'removed.config': 'The config of {name} is deleted, and its order is no longer kept.',
  'removed.noConfig': 'No config of {name} was deleted.',
  'noAccounts.title': 'One step to go',
  'noAccounts.text':
    'gitpins is not installed on your account or on any of your organizations yet.',
  'notFound.title': 'There is nothing at this address',
  'notFound.text': 'The link may be mistyped or out of date.',
  'notFound.home': 'Go to the start page',
};

const es: typeof en = {
  'landing.title': 'Tu mejor trabajo, siempre arriba',
  'landing.lead':
    'GitHub ordena tus repositorios por el último push, así que corregir una errata entierra los que más te importan. Ordénalos una vez y gitpins los mantiene ahí.',
  'landing.promise':
    'No añade commits a tus proyectos ni lanza publicaciones. Tu orden vive en un archivo que es tuyo.',
  'landing.typo': 'errata, hace un momento',
  'landing.failed':
    'No se pudo iniciar sesión. Inténtalo de nuevo; si sigue fallando, el registro del servidor dice por qué.',
  'removed.title': 'Tu autorización está revocada',
  'removed.text':
    'Has cerrado sesión. La aplicación sigue instalada en {name} hasta que se desinstale en GitHub.',
  'removed.uninstall': 'Desinstalar la aplicación en GitHub',
  'removed.config': 'Se ha borrado la configuración de {name} y su orden ya no se mantiene.',
  'removed.noConfig': 'No se ha borrado ninguna configuración de {name}.',
  'noAccounts.title': 'Solo falta un paso',
  'noAccounts.text':
    'gitpins aún no está instalado en tu cuenta ni en ninguna de tus organizaciones.',
  'notFound.title': 'No hay nada en esta dirección',
  'notFound.text': 'Puede que el enlace esté mal escrito o sea antiguo.',
  'notFound.home': 'Ir a la página de inicio',
};

export const welcome = { en, es };
