const STRING = 'NSt3__212basic_stringIcNS1_11char_traitsIcEENS1_9allocatorIcEEEE';
const LOADER = '_ZN6duckdb15ExtensionLoader';
const BY_ARGUMENTS = '22GetFunctionByArgumentsERNS_13ClientContextERKNS_6vectorINS_11LogicalTypeELb1EEE';
const CAST_SWITCH = 'CastSwitchERNS_13BindCastInputERKNS_11LogicalTypeES5_';

/** The C++ functions that Quern calls, by their mangled names. No others are kept in the module's exports. */
export const CPP = {
  assignCastError: `_ZN6duckdb15HandleCastError11AssignErrorERK${STRING}RNS_14CastParametersE`,
  flatten: '_ZN6duckdb6Vector7FlattenEy',
  getDatabase: '_ZN6duckdb16DatabaseInstance11GetDatabaseERNS_13ClientContextE',
  getFunction: `${LOADER}11GetFunctionERK${STRING}`,
  getTableFunction: `${LOADER}16GetTableFunctionERK${STRING}`,
  isAutoCommit: '_ZN6duckdb10Connection12IsAutoCommitEv',
  pendingQuery:
    '_ZN6duckdb10Connection12PendingQueryENS_10unique_ptrINS_12SQLStatementENSt3__214default_deleteIS2_EELb1EEEb',
  registerCast: `${LOADER}20RegisterCastFunctionERKNS_11LogicalTypeES3_PFNS_13BoundCastInfoERNS_13BindCastInputES3_S3_Ex`,
  registerFunction: `${LOADER}16RegisterFunctionENS_14ScalarFunctionE`,
  registerTableFunction: `${LOADER}16RegisterFunctionENS_13TableFunctionE`,
  registerType: `${LOADER}12RegisterTypeE${STRING}NS_11LogicalTypeEPFS8_RKNS_20BindLogicalTypeInputEE`,
  scalarOverload: `_ZN6duckdb17ScalarFunctionSet${BY_ARGUMENTS}`,
  stringCasts: `_ZN6duckdb12DefaultCasts16String${CAST_SWITCH}`,
  tableOverload: `_ZN6duckdb16TableFunctionSet${BY_ARGUMENTS}`,
  timestampCasts: `_ZN6duckdb12DefaultCasts19Timestamp${CAST_SWITCH}`,
  tryCast:
    '_ZN6duckdb16VectorOperations14DefaultTryCastERNS_6VectorES2_yPNSt3__212basic_stringIcNS3_11char_traitsIcEENS3_9allocatorIcEEEEb',
  typeToString: '_ZNK6duckdb11LogicalType8ToStringEv',
};
