const en = {
  tabs: 'Sections',
  'tab.order': 'Order',
  'tab.settings': 'Settings',
  'tab.activity': 'Activity',
  'tab.data': 'Data',
  'guide.title': 'Give your order a home',
  'guide.text':
    'gitpins keeps your order in a file, in a repository of yours. You can arrange it here meanwhile; nothing is lost.',
  'guide.create': 'Create the private repository gitpins-config',
  'guide.grant': 'Give the app access to {name}',
  'guide.check': 'Check again',
  'guide.checking': 'Checking…',
  'guide.missing.no-repository':
    'Still missing: no repository named {name} can be seen. Create it or, if you have, give the app access to it.',
  'guide.missing.not-granted': 'Still missing: {name} exists, but the app has no access to it.',
  'access.read-only': 'You can look, but not save or repair: that takes push access to {name}.',
  'access.hidden':
    'If this account has a config, it is in a repository that you cannot see. Ask an owner for access.',
  'problems.text':
    'Nothing is moved until the file is fixed on GitHub. Its valid keys are shown here, and a save changes only what you change.',
  'problems.line': 'Line {line}',
  'problems.blocked':
    'Nothing is moved, and nothing can be saved here, until the file is fixed on GitHub.',
  'problems.more':
    '{count} more problem is listed in the check run.|{count} more problems are listed in the check run.',
  openFile: 'Open the file on GitHub',
  links: 'On GitHub',
  'links.profile': 'Profile',
  'links.file': 'Config file',
  'links.checkRun': 'Check run',
  'proposal.waiting':
    'A saved change waits on its own branch, and takes effect when its pull request is merged.',
  'guide.missing.fork':
    "A file that you save in {name} would not count: it is a fork, and either its parent cannot be seen or the commit would not pass as its owner's. The config needs a repository that is no fork.",
  'guide.public':
    'Until then, a save goes to {name}, which is public: anyone can read the file, and each save pushes that repository above your pins.',
  'access.mayBeOutranked':
    'If a repository that you cannot see holds a config too, that one may be in force instead.',
};

const es: typeof en = {
  tabs: 'Secciones',
  'tab.order': 'Orden',
  'tab.settings': 'Ajustes',
  'tab.activity': 'Actividad',
  'tab.data': 'Datos',
  'guide.title': 'Dale un hogar a tu orden',
  'guide.text':
    'gitpins guarda tu orden en un archivo, en un repositorio tuyo. Mientras tanto puedes ir ordenando aquí; no se pierde nada.',
  'guide.create': 'Crear el repositorio privado gitpins-config',
  'guide.grant': 'Dar a la aplicación acceso a {name}',
  'guide.check': 'Comprobar de nuevo',
  'guide.checking': 'Comprobando…',
  'guide.missing.no-repository':
    'Aún falta algo: no se ve ningún repositorio llamado {name}. Créalo o, si ya existe, da a la aplicación acceso a él.',
  'guide.missing.not-granted':
    'Aún falta algo: {name} existe, pero la aplicación no tiene acceso a él.',
  'access.read-only':
    'Puedes mirar, pero no guardar ni reparar: hace falta permiso de escritura en {name}.',
  'access.hidden':
    'Si esta cuenta tiene configuración, está en un repositorio que no puedes ver. Pide acceso a un propietario.',
  'problems.text':
    'No se mueve nada hasta corregir el archivo en GitHub. Aquí se muestran sus claves válidas, y al guardar solo cambia lo que tú cambies.',
  'problems.line': 'Línea {line}',
  'problems.blocked':
    'No se mueve nada, ni se puede guardar desde aquí, hasta corregir el archivo en GitHub.',
  'problems.more':
    'Hay {count} problema más en la comprobación.|Hay {count} problemas más en la comprobación.',
  openFile: 'Abrir el archivo en GitHub',
  links: 'En GitHub',
  'links.profile': 'Perfil',
  'links.file': 'Archivo de configuración',
  'links.checkRun': 'Comprobación',
  'proposal.waiting':
    'Un cambio guardado espera en su propia rama y se aplicará al fusionar su pull request.',
  'guide.missing.fork':
    'Un archivo que guardes en {name} no contaría: es un fork, y o no se ve su origen o el commit no valdría como de su propietario. La configuración necesita un repositorio que no sea un fork.',
  'guide.public':
    'Hasta entonces se guarda en {name}, que es público: cualquiera puede leer el archivo, y cada guardado sube ese repositorio por encima de tus fijados.',
  'access.mayBeOutranked':
    'Si un repositorio que no puedes ver también tiene configuración, puede que rija esa.',
};

export const status = { en, es };
