// Templates, fields and KeyError are known by identity, so both ways must reach the same objects.
const required = {
  core: require('canonkey'),
  compat: require('canonkey/compat'),
  mini: require('canonkey/mini'),
  redis: require('canonkey/redis'),
  sql: require('canonkey/sql'),
  template: require('canonkey/template'),
};

import('./entries.js').then((imported) => {
  const differing = Object.keys(required).flatMap((entry) =>
    Object.keys({ ...required[entry], ...imported[entry] }).filter(
      (name) => name !== '__esModule' && required[entry][name] !== imported[entry][name],
    ),
  );
  console.log(JSON.stringify({ differing }));
});
