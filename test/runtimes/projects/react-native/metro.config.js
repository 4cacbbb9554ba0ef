// The parts of @react-native/metro-config that decide how a package is found and compiled.
module.exports = {
  // The two builds share most files. Metro's default cache would outlive the project.
  cacheStores: ({ FileStore }) => [new FileStore({ root: `${__dirname}/.metro-cache` })],
  maxWorkers: 1,
  watchFolders: [require('node:path').dirname(__dirname)],
  resolver: {
    resolverMainFields: ['react-native', 'browser', 'main'],
    unstable_conditionNames: ['react-native'],
    // React Native reads `exports` from version 0.79 on.
    unstable_enablePackageExports: process.argv.some((word) => word.includes('exports')),
    useWatchman: false,
  },
  transformer: {
    babelTransformerPath: require.resolve('@react-native/metro-babel-transformer'),
    getTransformOptions: async () => ({ transform: { inlineRequires: true } }),
  },
};
