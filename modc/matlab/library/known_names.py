"""The names of functions that a file may ask `exist` about, whether or not modc has them.

MATLAB's are those that Pygments' lexer lists for R2020b, less the words that are only methods. The toolboxes' are mostly
those that Octave 7 lists for its packages, and Dynare's are those of version 5.
"""

_MATLAB = """
    abs accumarray acos acosd acosh acot acotd acoth acsc acscd acsch actxGetRunningServer actxserver addboundary
    addcats addCause addCorrection addedge addevent addFile addFolderIncludingChildFiles addGroup addLabel
    addlistener addmulti addnode addpath addPath addpoints addpref addprop addReference addsample
    addsampletocollection addSetting addShortcut addShutdownFile addStartupFile addStyle addtodate
    addToolbarExplorationButtons addts addvars airy align alim all allchild alpha alphamap alphanumericBoundary
    alphanumericsPattern alphaShape alphaSpectrum alphaTriangulation amd analyzeCodeCompatibility ancestor angle
    animatedline annotation any appdesigner append area array2table array2timetable arrayDatastore arrayfun asec
    asecd asech asFewOfPattern asin asind asinh asManyOfPattern assert assignin atan atan2 atan2d atand atanh
    audiodevinfo audiodevreset audioinfo audioplayer audioread audiorecorder audiowrite autumn axes axis axtoolbar
    axtoolbarbtn balance bandwidth bar bar3 bar3h barh barycentricToCartesian base2dec batchStartupOptionUsed bctree
    beep BeginInvoke bench besselh besseli besselj besselk bessely beta betainc betaincinv betaln bfsearch bicg
    bicgstab bicgstabl biconncomp bin2dec binscatter bitand bitcmp bitget bitnot bitor bitset bitshift bitxor blanks
    ble blelist blkdiag bluetooth bluetoothlist bone boundaryFacets boundaryshape boundingbox bounds box boxchart
    brighten brush bsxfun bubblechart bubblechart3 bubblelegend bubblelim bubblesize builddocsearchdb builtin bvp4c
    bvp5c bvpget bvpinit bvpset bvpxtend caldays caldiff calendar calendarDuration calllib calmonths calquarters
    calweeks calyears camdolly cameratoolbar camlight camlookat camorbit campan campos camproj camroll camtarget
    camup camva camzoom canUseGPU canUseParallelPool cart2pol cart2sph cartesianToBarycentric caseInsensitivePattern
    caseSensitivePattern cast cat categorical categories caxis cd cdf2rdf cdfepoch cdfinfo cdflib cdfread ceil cell
    cell2mat cell2struct cell2table celldisp cellfun cellplot cellstr centrality cgs char characteristic
    characterListPattern checkcode chol cholupdate chooseContextMenu circshift circumcenter cla clabel class
    classUnderlying clc clear clearAllMemoizedCaches clearPersonalValue clearpoints clearTemporaryValue clearvars
    clf clibArray clibConvertArray clibIsNull clibIsReadOnly clibRelease clipboard clock close closeFile closereq
    cmap2gray cmpermute cmunique codeCompatibilityReport colamd colon colorbar colorcube colormap colororder colperm
    COM Combine CombinedDatastore comet comet3 compan compass complex compose computer comserver cond condeig
    condensation condest coneplot configureCallback configureTerminator conj conncomp contains containsrange contour
    contour3 contourc contourf contourslice contrast conv conv2 convertCharsToStrings convertContainedStringsToChars
    convertStringsToChars convertTo convertvars convexHull convhull convhulln convn cool copper copyfile
    copygraphics copyHDU copyobj corrcoef cos cosd cosh cospi cot cotd coth count countcats cov cplxpair cputime
    createCategory createFile createImg createLabel createTbl criticalAlpha cross csc cscd csch ctranspose cummax
    cummin cumprod cumsum cumtrapz curl currentProject cylinder daspect datacursormode datastore datatip
    dataTipInteraction dataTipTextRow date datenum dateshift datestr datetick datetime datevec days dbclear dbcont
    dbdown dbmex dbquit dbstack dbstatus dbstep dbstop dbtype dbup dde23 ddeget ddensd ddesd ddeset deblank dec2base
    dec2bin dec2hex decic decomposition deconv deg2rad del2 delaunay delaunayn delaunayTriangulation delete
    deleteCol deleteFile deleteHDU deleteKey deleteRecord deleteRows delevent delimitedTextImportOptions delsample
    delsamplefromcollection demo descriptor det detectImportOptions detrend deval dfsearch diag dialog diary diff
    diffuse digitBoundary digitsPattern digraph dir disableDefaultInteractivity discretize disp display dither
    divergence dmperm doc docsearch dos dot double dragrect drawnow dsearchn duration dynamicprops echo echodemo
    echotcpip edgeAttachments edit eig eigs ellipj ellipke ellipsoid enableDefaultInteractivity
    enableLegacyExplorationModes enableNETfromNetworkDrive enableservice EndInvoke endsWith enumeration eomday eps
    eq equilibrate erase eraseBetween erf erfc erfcinv erfcx erfinv error errorbar errordlg etime etree etreeplot
    eval evalc evalin eventlisteners events exceltime Execute exist exit exp expint expm expm1 export2wsdlg
    exportapp exportgraphics exportsetupdlg extract extractAfter extractBefore extractBetween eye ezplot ezpolar
    faceNormal factor factorial FactoryGroup FactorySetting false fclose fcontour feather featureEdges feof ferror
    feval Feval fewerbins fft fft2 fftn fftshift fftw fgetl fgets fieldnames figure figurepalette fileattrib
    fileDatastore filemarker fileMode fileName fileparts fileread filesep fill fill3 fillmissing filloutliers filter
    filter2 fimplicit fimplicit3 find findall findCategory findedge findEvent findfigs findFile findgroups findLabel
    findnode findobj findprop findstr fitsdisp fitsinfo fitsread fitswrite fix fixedWidthImportOptions flag flintmax
    flip flipdim flipedge fliplr flipud floor flow fmesh fminbnd fminsearch fopen format fplot fplot3 fprintf
    frame2im fread freeBoundary freqspace frewind fscanf fseek fsurf ftell ftp full fullfile func2str
    function_handle functions FunctionTestCase functiontests funm fwrite fzero gallery gamma gammainc gammaincinv
    gammaln gather gca gcbf gcbo gcd gcf gcmr gco genpath genvarname geoaxes geobasemap geobubble geodensityplot
    geolimits geoplot geoscatter geotickformat get getabstime getAColParms getappdata getaudiodata getAxes
    getBColParms GetCharArray getColName getColorbar getColType getConstantValue getdatasamples getdatasamplesize
    getenv getEqColType getfield getFileFormats getframe GetFullMatrix getHdrSpace getHDUnum getHDUtype getImgSize
    getImgType getinterpmethod getLayout getLegend getMockHistory getNumCols getNumHDUs getNumInputs
    getNumInputsImpl getNumOutputs getNumOutputsImpl getNumRows getOpenFiles getpinstatus getpixelposition getplayer
    getpoints getpref getProfiles getPropertyGroupsImpl getqualitydesc getrangefromclass getReport getsamples
    getsampleusingtime gettimeseriesnames getTimeStr gettsafteratevent gettsafterevent gettsatevent
    gettsbeforeatevent gettsbeforeevent gettsbetweenevents GetVariable getvaropts getVersion GetWorkspaceData ginput
    gmres gobjects gplot grabcode gradient graph GraphPlot gray grid griddata griddatan griddedInterpolant groot
    groupcounts groupfilter groupsummary grouptransform gsvd gtext guidata guide guihandles gunzip gzip h5create
    h5disp h5info h5read h5readatt h5write h5writeatt hadamard handle hankel hasFactoryValue hasFrame hasGroup
    hasPersonalValue hasSetting hasTemporaryValue hdfan hdfdf24 hdfdfr8 hdfh hdfhd hdfhe hdfhx hdfinfo hdfml hdfpt
    hdfread hdfv hdfvf hdfvh hdfvs heatmap help helpdlg hess hex2dec hex2num hgexport hggroup hgtransform hidden
    hilb hist histc histcounts histcounts2 histogram histogram2 hms hold home horzcat hot hours hsv hsv2rgb hypot i
    ichol idealfilter idivide ifft ifft2 ifftn ifftshift ilu im2double im2frame im2gray im2java imag image
    imageDatastore imagesc imapprox imfinfo imformats imgCompress import importdata imread imresize imshow imtile
    imwrite ind2rgb ind2sub Inf infoImpl inline inmem inner2outer innerjoin inpolygon input inputdlg inputname
    inputParser insertAfter insertATbl insertBefore insertBTbl insertCol insertImg insertRows inShape int16 int2str
    int32 int64 int8 integral integral2 integral3 interp1 interp2 interp3 interpft interpn interpstreamspeed
    intersect intmax intmin inv invhilb ipermute iqr isa isappdata isaUnderlying isbanded isbetween
    iscalendarduration iscategorical iscategory iscell iscellstr ischange ischar iscolumn iscom isCompressedImg
    isConnected isdag isdatetime isdiag isdir isDiscreteStateSpecificationMutableImpl isDone isDoneImpl isdst
    isduration isempty isenum isequal isequaln isevent isfield isfile isfinite isfloat isfolder isgraphics ishandle
    ishermitian ishold ishole isInactivePropertyImpl isinf isInputComplexityMutableImpl isInputDataTypeMutableImpl
    isInputSizeMutableImpl isinteger isinterface isinterior isInterior isisomorphic isjava isKey iskeyword isletter
    isLoaded islocalmax islocalmin isLocked islogical ismac isMATLABReleaseOlderThan ismatrix ismember ismembertol
    ismethod ismissing ismultigraph isnan isnat isnumeric isobject isocaps isocolors isomorphism isonormals
    isordinal isosurface isoutlier isPartitionable ispc isplaying ispref isprime isprop isprotected isreal
    isrecording isregular isrow isscalar isShuffleable issimplified issorted issortedrows isspace issparse isstring
    isStringScalar isstrprop isstruct isstudent issymmetric istable istall istimetable istril istriu
    isTunablePropertyDataTypeMutableImpl isundefined isUnderlyingType isunix isvarname isvector isweekend j
    javaaddpath javaArray javachk javaclasspath javaMethod javaMethodEDT javaObject javaObjectEDT javarmpath jet
    join jsondecode jsonencode juliandate keyboard KeyValueDatastore KeyValueStore kron labeledge labelnode lastwarn
    lcm ldl leapseconds legend legendre length letterBoundary lettersPattern libfunctions libfunctionsview
    libisloaded libpointer libstruct license light lightangle lighting lin2mu line lineBoundary lines linkaxes
    linkdata linkprop linsolve linspace listdlg listfonts listModifiedFiles listRequiredFiles load loadlibrary
    loadobj loadObjectImpl localfunctions log log10 log1p log2 logical loglog logm logspace lookAheadBoundary
    lookBehindBoundary lookfor lower ls lscov lsqminnorm lsqnonneg lsqr lu magic makehgtform makima mapreduce
    mapreducer maskedPattern mat2cell mat2str matches matchpairs material matfile matlabrc matlabRelease matlabroot
    max MaximizeCommandWindow maxk mean median memmapfile memoize MemoizedFunction memory mergecats mergevars mesh
    meshc meshgrid meshz metaclass methods methodsview mex MException mexext mexhost mfilename mget milliseconds min
    MinimizeCommandWindow mink minres minspantree minutes mislocked missing mkdir mkpp mldivide mlintrpt mlock
    mmfileinfo mod mode more morebins movAbsHDU movefile movegui movevars movie movmad movmax movmean movmedian
    movmin movNamHDU movprod movRelHDU movstd movsum movvar mpower mput mrdivide msgbox mtimes mu2lin multibandread
    multibandwrite munlock mustBeA mustBeFile mustBeFinite mustBeFloat mustBeFolder mustBeGreaterThan
    mustBeGreaterThanOrEqual mustBeInRange mustBeInteger mustBeLessThan mustBeLessThanOrEqual mustBeMember
    mustBeNegative mustBeNonempty mustBeNonmissing mustBeNonNan mustBeNonnegative mustBeNonpositive mustBeNonsparse
    mustBeNonzero mustBeNonzeroLengthText mustBeNumeric mustBeNumericOrLogical mustBePositive mustBeReal
    mustBeScalarOrEmpty mustBeText mustBeTextScalar mustBeUnderlyingType mustBeValidVariableName mustBeVector
    namedargs2cell namedPattern namelengthmax NaN nancov nanvar nargchk nargin narginchk nargout nargoutchk NaT
    native2unicode nccreate ncdisp nchoosek ncinfo ncread ncreadatt ncwrite ncwriteatt ncwriteschema ndgrid ndims
    nearestNeighbor nearestvertex NET newline newplot nextpow2 nexttile nnz nonzeros norm normalize normest now
    nsidedpoly nthroot nufft nufftn null num2cell num2hex num2ruler num2str numArgumentsFromSubscript numboundaries
    numel numpartitions numRegions nzmax ode113 ode15i ode15s ode23 ode23s ode23t ode23tb ode45 odeget odeset
    odextend onCleanup ones open openDiskFile openfig openFile opengl openProject openvar OperationResult optimget
    optimset optionalPattern ordeig orderfields ordqz ordschur orient orth outerjoin overlapsrange pack pad padecoef
    pagectranspose pagemtimes pagetranspose pan panInteraction parallelplot pareto parquetDatastore parquetinfo
    parquetread parquetwrite parula pascal patch path pathsep pathtool pattern pause pbaspect pcg pchip pcode pcolor
    pdepe pdeval peaks perl perms permute pi pie pie3 pink pinv planerot playblocking plot plot3 plotbrowser
    plotedit plotmatrix plottools plus pointLocation pol2cart polaraxes polarbubblechart polarhistogram polarplot
    polarscatter poly polyarea polybuffer polyder polyeig polyfit polyint polyshape polyval polyvalm posixtime
    possessivePattern pow2 ppval predecessors prefdir preferences primes print printdlg printopt printpreview prism
    processInputSpecificationChangeImpl processTunedPropertiesImpl prod profile propedit properties propertyeditor
    psi publish PutCharArray PutFullMatrix PutWorkspaceData pwd pyargs pyenv PythonEnvironment qmr qr qrdelete
    qrinsert qrupdate quad2d quadgk quadv questdlg Quit quit quiver quiver3 qz rad2deg rand randi randn randperm
    RandStream rank rat rats rbbox rcond readATblHdr readBTblHdr readCard readcell readCol readFrame readImg readKey
    readKeyCmplx readKeyDbl readKeyLongLong readKeyLongStr readKeyUnit readline readlines readmatrix readRecord
    readstruct readtable readtimetable readvars real reallog realmax realmin realpow realsqrt record recordblocking
    rectangle rectint recycle reducepatch reducevolume refresh refreshdata refreshSourceControl regexp regexpi
    regexpPattern regexprep regexptranslate regionZoomInteraction registerevent regmatlabserver rehash
    relationaloperators ReleaseCompatibilityException ReleaseCompatibilityResults releaseImpl rem Remove RemoveAll
    removeCategory removecats removeFile removeGroup removeLabel removePath removeReference removeSetting
    removeShortcut removeShutdownFile removeStartupFile removeStyle removeToolbarExplorationButtons removets
    removevars rename renamecats renamevars rendererinfo reordercats reordernodes repelem replace replaceBetween
    repmat resample rescale reset resetImpl reshape residue restoredefaultpath rethrow retime reverse rgb2gray
    rgb2hsv rgb2ind rgbplot ribbon rlim rmappdata rmboundary rmdir rmedge rmfield rmholes rmmissing rmnode
    rmoutliers rmpath rmpref rmprop rmslivers rng roots rose rosser rot90 rotate rotate3d rotateInteraction round
    rowfun rows2vars rref rsf2csf rtickangle rtickformat rticklabels rticks ruler2num rulerPanInteraction run
    runChecks runperf runtests save saveas savefig saveobj saveObjectImpl savepath scatter scatter3
    scatteredInterpolant scatterhistogram schur sec secd sech seconds semilogx semilogy sendmail serialport
    serialportlist set setabstime setappdata setBscale setcats setCompressionType setdiff setDTR setenv setfield
    setHCompScale setHCompSmooth setinterpmethod setpixelposition setpref setProperties setRTS setTileDim
    settimeseriesnames Setting settings SettingsGroup setTscale setuniformtime setupImpl setvaropts setvartype
    setxor sgtitle shading sheetnames shg shiftdim shortestpath shortestpathtree showplottool shrinkfaces sign sin
    sind single sinh sinpi size slice smooth3 smoothdata snapnow sort sortboundaries sortregions sortrows sound
    soundsc spalloc sparse spaugment spconvert spdiags specular speye spfun sph2cart sphere spinmap spline split
    splitapply splitlines splitvars spones spparms sprand sprandn sprandsym sprank spreadsheetDatastore
    spreadsheetImportOptions spring sprintf spy sqrt sqrtm squeeze ss2tf sscanf stackedplot stairs
    standardizeMissing startsWith std stem stem3 stepImpl stlread stlwrite str2double str2func str2mat str2num
    strcat strcmp strcmpi stream2 stream3 streamline streamparticles streamribbon streamslice streamtube strfind
    string strings strip strjoin strjust strlength strmatch strncmp strncmpi strread strrep strsplit strtok strtrim
    struct struct2cell struct2table structfun sub2ind subplot subsasgn subsindex subspace subsref substruct subtitle
    subvolume successors sum summer superclasses surf surf2patch surface surfaceArea surfc surfl surfnorm svd svds
    svdsketch swapbytes swarmchart swarmchart3 sylvester symamd symbfact symmlq symrcm synchronize sysobjupdate
    system table table2array table2cell table2struct table2timetable tabularTextDatastore tall TallDatastore tallrng
    tan tand tanh tar tcpclient tempdir tempname Test TestResult testsuite tetramesh texlabel text textBoundary
    textread textscan textwrap tfqmr thetalim thetatickformat thetaticklabels thetaticks thingSpeakRead
    thingSpeakWrite throw throwAsCaller tic Tiff tiledlayout time timeit timeofday timer timerange timerfind
    timerfindall timeseries timetable timetable2table timezones title toc todatenum toeplitz toolboxdir topkrows
    trace transclosure TransformedDatastore transpose transreduction trapz treelayout treeplot triangulation tril
    trimesh triplot trisurf triu true tscollection tsearchn turbo turningdist type typecast tzoffset uialert uiaxes
    uibutton uibuttongroup uicheckbox uiconfirm uicontextmenu uicontrol uidatepicker uidropdown uieditfield uifigure
    uigauge uigetdir uigetfile uigetpref uigridlayout uihtml uiimage uiknob uilabel uilamp uilistbox uimenu uint16
    uint32 uint64 uint8 uiopen uipanel uiprogressdlg uipushtool uiputfile uiradiobutton uiresume uisave uisetcolor
    uisetfont uisetpref uislider uispinner uistack uistyle uiswitch uitab uitabgroup uitable uitextarea
    uitogglebutton uitoggletool uitoolbar uitree uitreenode uiwait uminus underlyingType underlyingValue
    unicode2native union unique uniquetol unix unloadlibrary unmesh unmkpp unregisterallevents unregisterevent
    unsubscribe untar unwrap unzip updateDependencies uplus upper usejava userpath validateattributes validatecolor
    validateFunctionSignaturesJSON validateInputsImpl validatePropertiesImpl validatestring ValueIterator vander var
    varfun vartype vecnorm ver verLessThan version VersionResults vertcat vertexAttachments vertexNormal VideoReader
    VideoWriter view viewmtx visdiff volumebounds voronoi voronoiDiagram voronoin waitbar waitfor waitforbuttonpress
    warndlg warning waterfall web weboptions webread websave webwrite weekday what which whitespaceBoundary
    whitespacePattern who whos wildcardPattern wilkinson winopen winqueryreg winter withinrange withtol wordcloud
    writecell writeChecksum writeCol writeComment writeDate writeHistory writeImg writeKey writeKeyUnit writeline
    writematrix writestruct writetable writetimetable writeVideo xcorr xcov xlabel xlim xline xmlread xmlwrite xor
    xslt xtickangle xtickformat xticklabels xticks years ylabel ylim yline ytickangle ytickformat yticklabels yticks
    yyaxis zeros zip zlabel zlim zoom zoomInteraction ztickangle ztickformat zticklabels zticks
"""
_TOOLBOXES = """
    addedvarplot addlevels addTerms adftest adtest andrewsplot anova anova1 anova2 anovan ansaribradley aoctool
    arima autocorr bartlett_test barttest bbdesign betacdf betafit betainv betalike betapdf betarnd betastat binocdf
    binofit binoinv binopdf binornd binostat bintprog biplot bootci bootstrp boxplot candexch candgen canoncorr
    capability capaplot caseread casewrite cauchy_cdf cauchy_inv cauchy_pdf cauchy_rnd ccdesign cdf cdfplot
    cell2dataset chi2cdf chi2gof chi2inv chi2pdf chi2rnd chi2stat chisquare_test_homogeneity
    chisquare_test_independence cholcov ClassificationBaggedEnsemble ClassificationDiscriminant
    ClassificationEnsemble ClassificationKNN ClassificationPartitionedEnsemble ClassificationPartitionedModel
    ClassificationTree classify classregtree cloglog clusterdata cmdscale coefTest combnk compact
    CompactClassificationDiscriminant CompactClassificationEnsemble CompactClassificationTree
    CompactRegressionEnsemble CompactRegressionTree CompactTreeBagger compare confusionmat controlchart controlrules
    cophenet copulacdf copulafit copulaparam copulapdf copularnd copulastat cor_test cordexch corrcov
    covarianceParameters coxphfit createns crosscorr crosstab crossval cvpartition dare datasample dataset
    dataset2cell dataset2struct dataset2table datasetfun daugment dcovary dendrogram designMatrix devianceTest
    dfittool disttool dlqr droplevels dummyvar dwtest ecdf ecdfhist evalclusters evcdf evfit evinv evlike evpdf
    evrnd evstat ExhaustiveSearcher expcdf expfit expinv explike exppdf exprnd expstat f_test_regression factoran
    fcdf ff2n fgoalattain finv fitdist fitensemble fitglm fitlm fitlme fitlmematrix fitnlm fixedEffects fmincon
    fminimax fminunc fpdf fracfact fracfactgen friedman frnd fseminf fsolve fsurfht fullfact fzmult ga gagerr gamcdf
    gamfit gaminv gamlike gampdf gamrnd gamstat gangstr garch gcp GeneralizedLinearModel geocdf geoinv geomean
    geopdf geornd geostat getlabels getlevels gevcdf gevfit gevinv gevlike gevpdf gevrnd gevstat gline glmfit glmval
    glyphplot gmdistribution gname gpcdf gpfit gpinv gplike gplotmatrix gppdf gprnd gpstat grp2idx grpstats gscatter
    haltonset harmmean hist3 histfit hmmdecode hmmestimate hmmgenerate hmmtrain hmmviterbi hotelling_test
    hotelling_test_2 hougen hygecdf hygeinv hygepdf hygernd hygestat icdf idare inconsistent interactionplot
    intlinprog invpred islevel iwishrnd jackknife jbtest johnsrnd KDTreeSearcher kmeans knnsearch
    kolmogorov_smirnov_cdf kolmogorov_smirnov_test kolmogorov_smirnov_test_2 kpsstest kruskal_wallis_test
    kruskalwallis ksdensity kstest kstest2 ktrlink laplace_cdf laplace_inv laplace_pdf laplace_rnd lasso lassoglm
    lassoPlot lbqtest levelcounts leverage lhsdesign lhsnorm lillietest LinearMixedModel LinearModel linhyptest
    linkage linprog logistic_cdf logistic_inv logistic_pdf logistic_regression logistic_rnd logit logncdf lognfit
    logninv lognlike lognpdf lognrnd lognstat lsline lsqcurvefit lsqlin lsqnonlin lyap mad mahal maineffectsplot
    makedist manova manova1 manovacluster mat2dataset mcnemar_test mdscale mergelevels mhsample mle mlecov mnpdf
    mnrfit mnrnd mnrval multcompare multivarichart mvncdf mvnpdf mvnrnd mvregress mvregresslike mvtcdf mvtpdf mvtrnd
    NaiveBayes nanmax nanmean nanmedian nanmin nanstd nansum nbincdf nbinfit nbininv nbinpdf nbinrnd nbinstat ncfcdf
    ncfinv ncfpdf ncfrnd ncfstat nctcdf nctinv nctpdf nctrnd nctstat ncx2cdf ncx2inv ncx2pdf ncx2rnd ncx2stat
    negloglik nlinfit nlintool nlmefit nlmefitsa nlparci nlpredci nnmf nominal NonLinearModel normcdf normfit
    norminv normlike normpdf normplot normrnd normspec normstat optimalleaforder optimoptions optimtool ordinal
    parallelcoords paramci parcorr paretotails parpool partialcorr partialcorri particleswarm patternsearch pca
    pcacov pcares pdf pdist pdist2 pearsrnd perfcurve plotAdded plotAdjustedResponse plotDiagnostics plotEffects
    plotInteraction plotResiduals plotSlice plsregress poisscdf poissfit poissinv poisspdf poissrnd poisstat
    polyconf polytool ppca prctile princomp ProbDistUnivKernel ProbDistUnivParam probit probplot procrustes proflik
    prop_test_2 qqplot qrandset qrandstream quadprog random randomEffects randsample randtool rangesearch ranksum
    raylcdf raylfit raylinv raylpdf raylrnd raylstat rcoplot refcurve refline regress RegressionBaggedEnsemble
    RegressionEnsemble RegressionPartitionedEnsemble RegressionPartitionedModel RegressionTree regstats relieff
    removeTerms response ridge robustdemo robustfit rotatefactors rowexch rsmdemo rstool run_test runstest
    sampsizepwr scatterhist sequentialfs setlabels sign_test signrank signtest silhouette simulannealbnd slicesample
    sobolset squareform statget statset stdnormal_cdf stdnormal_inv stdnormal_pdf stdnormal_rnd stepwise stepwisefit
    stepwiseglm stepwiselm struct2dataset surfht svmclassify svmtrain sym syms t_test t_test_2 t_test_regression
    table2dataset tabulate tblread tblwrite tcdf tdfread tiedrank tinv tpdf TreeBagger trimmean trnd truncate ttest
    ttest2 u_test unidcdf unidinv unidpdf unidrnd unidstat unifcdf unifinv unifit unifpdf unifrnd unifstat var_test
    varm vartest vartest2 vartestn wblcdf wblfit wblinv wbllike wblpdf wblplot wblrnd wblstat welch_test wienrnd
    wilcoxon_test wishrnd x2fx xlsread xptread z_test z_test_2 ztest
"""
_DYNARE = """
    add_filter_subtitle add_path_to_mex_files AHessian AIM_first_order_solver allVL1 annualized_shock_decomposition
    autoregressive_process_specification basic_plan bicgstab_ bivmom bksup0 bksup1 bksupk
    block_bytecode_mfs_steadystate block_mfs_steadystate bseastr bvar_density bvar_forecast bvar_irf bvar_toolbox
    bytecode_steadystate calibrate_mh_scale_parameter cartesian_product_of_sets cellofchar2mfile
    cellofchararraymaxlength check_bounds_and_definiteness_estimation check_consistency_covariances
    check_dsge_var_model check_for_calibrated_covariances check_list_of_variables check_matlab_path check_model
    check_name check_particle_filter_options check_posterior_analysis_data check_posterior_sampler_options
    check_prior_analysis_data check_prior_bounds CheckPath cherrypick chol_SE clear_persistent_variables
    collect_latex_files commutation compute_decision_rules compute_mh_covariance_matrix compute_model_moments
    compute_moments_varendo compute_overall_acceptance_ratio compute_Pinf_Pstar compute_trend_coefficients
    conditional_variance_decomposition conditional_variance_decomposition_mc_analysis
    conditional_variance_decomposition_ME_mc_analysis convertAimCodeToInfo convertjsondecode correlation_mc_analysis
    cosn covariance_mc_analysis csolve cubature_with_gaussian_weight CutSample cycle_reduction datatomfile dcompare
    default_option_values delete_mh_history_files disp_dr disp_identification disp_model_summary disp_moments
    disp_steady_state disp_th_moments disp_th_moments_pruned_state_space display_conditional_variance_decomposition
    display_estimation_results_table display_problematic_vars_Jacobian do_parameter_initialization dprintf dr_block
    draw_prior_density dsample dseries dsge_likelihood dsge_simulated_theoretical_conditional_variance_decomposition
    dsge_simulated_theoretical_correlation dsge_simulated_theoretical_covariance
    dsge_simulated_theoretical_variance_decomposition dsge_var_likelihood DsgeSmoother duplication dy_date dyn2vec
    dyn_autocorr dyn_diag_vech dyn_figure dyn_first_order_solver dyn_forecast dyn_latex_table dyn_ramsey_static
    dyn_saveas dyn_second_order_solver dyn_table dyn_unvech dyn_vech dyn_waitbar dyn_waitbar_close dynare
    dynare_config dynare_estimation dynare_estimation_1 dynare_estimation_init dynare_gradient dynare_graph
    dynare_graph_close dynare_graph_init dynare_identification dynare_resolve dynare_sensitivity dynare_solve
    dynare_solve_block_or_bytecode dynare_squeeze dynare_version dynasave dynatype dynsec2hms dyntable
    dynvars_from_endo_simul endogenous_prior endogenous_prior_restrictions ep_residuals epilogue_shock_decomposition
    erase_compiled_function evaluate_dynamic_model evaluate_likelihood evaluate_max_dynamic_residual
    evaluate_planner_objective evaluate_posterior_kernel evaluate_prior evaluate_smoother evaluate_static_model
    evaluate_steady_state evaluate_steady_state_file exactcontains exactstrrep execute_prior_posterior_function
    expand_group f_var fastgensylv ff1_ ffill fill_mh_mode fjaco flip_plan forcst forcst2 forcst2a forecast_graphs
    formdata ftest fwriten gauss_hermite_weights_and_nodes gauss_legendre_weights_and_nodes gcompare
    generate_trace_plots gensylv_fp get_all_parameters get_ar_ec_matrices get_aux_variable_id get_cells_id
    get_companion_matrix get_companion_matrix_legacy get_date_of_a_file get_difference_order
    get_dynare_random_generator_state get_equation_number_by_tag get_error_message get_existing_subsamples_indx
    get_file_extension get_Hessian get_identification_jacobians get_lhs_and_rhs get_matrix_entries_for_psd_check
    get_minimal_state_representation get_moments_size get_name_of_the_last_mh_file get_new_or_existing_ei_index
    get_optimal_policy_discount_factor get_perturbation_params_derivs
    get_perturbation_params_derivs_numerical_objective get_posterior_parameters get_subsamples_range_indx
    get_the_name get_variables_and_parameters_in_equation get_variables_and_parameters_in_expression
    get_variables_list get_variance_of_endogenous_variables GetAllPosteriorDraws getIrfShocksIndx GetOneDraw
    GetPosteriorMeanVariance GetPosteriorParametersStatistics getPowerDeriv global_initialization graph_decomp
    graph_decomp_detail hess_element hessian_sparse histvalf histvalf_initvalf homotopy1 homotopy2 homotopy3
    ident_bruteforce identification_analysis identification_checks identification_checks_via_subsets
    identification_numerical_objective imcforecast indnv init_plan initial_condition_decomposition
    initial_estimation_checks initialize_from_mode initvalf internals isauxiliary isbayes isdiff islagof isoctave
    isolder iszero jacob_element k_order_pert kalman_transition_matrix kernel_density_estimate
    list_of_functions_to_be_cleared list_of_parameters_calibrated_as_Inf list_of_parameters_calibrated_as_NaN
    lnsrch1 lnsrch1_wrapper_one_boundary lnsrch1_wrapper_two_boundaries load_first_mh_history_file
    load_last_mh_history_file load_m_file_data_legacy load_mat_file_data_legacy loadjson_ logarithmic_reduction
    long_run_variance lpdfgam lpdfgbeta lpdfig1 lpdfig2 lpdfnorm lyapunov_solver lyapunov_symm MakeAllFigures
    marginal_density matlab_ver_less_than maximize_prior_density mcforecast3 mcompare mcp_func mcpath_function
    metropolis_draw metropolis_hastings_initialization metropolis_run_analysis mh_autocorrelation_function
    mh_optimal_bandwidth minus_logged_prior_density missing_DiffuseKalmanSmootherH1_Z
    missing_DiffuseKalmanSmootherH3_Z mode_check model_comparison model_diagnostics model_info model_inversion
    moment_function mult_elimination multivariate_sample_autocovariance my_subplot myboxplot mydelete name2index
    non_linear_dsge_likelihood octave_ver_less_than olsgibbs one_sided_hp_filter optimize_prior options2cell osr
    osr1 osr_obj plot_contributions plot_icforecast plot_identification plot_priors plot_shock_decomposition
    PlotPosteriorDistributions pltorg pm3 pm3_core posterior_analysis posterior_moments posterior_sampler
    posterior_sampler_core posterior_sampler_initialization posterior_sampler_iteration PosteriorIRF
    PosteriorIRF_core1 PosteriorIRF_core2 print_bytecode_dynamic_model print_bytecode_static_model print_equations
    print_expectations print_info print_moments_implied_prior print_table_prior printline prior_analysis
    prior_bounds prior_draw prior_posterior_statistics prior_posterior_statistics_core prior_sampler priordens
    prodmom prodmom_deriv pruned_state_space_system Q6_plication qr2 quadratic_matrix_equation_solver
    quadruplication ramsey_policy read_key_value_string read_variables realtime_shock_decomposition
    recursive_moments reduced_rank_cholesky ReshapeMatFiles resol restricted_steadystate reversed_extended_path
    rotated_slice_sampler row_header_width rplot sample_autocovariance sample_hp_filter save_params_and_steady_state
    save_results selec_posterior_draws select_from_table select_qz_criterium_value selif
    send_endogenous_variables_to_workspace set_all_parameters set_default_initial_condition_decomposition_options
    set_default_option set_default_plot_shock_decomposition_options set_dynare_random_generator_state
    set_dynare_seed set_dynare_threads set_exogenous_variables_for_simulation set_historical_values
    set_local_param_value set_measurement_errors set_observed_exogenous_variables set_parameters
    set_parameters_locally set_prior set_state_space setup_solvers shiftS shock_decomposition simul_static_model
    simulated_moment_uncertainty simult simult_ simultxdet size_of_the_reduced_form_model skipline slice_sampler
    smoother2histval solve1 solve_one_boundary solve_perfect_foresight_model solve_two_boundaries
    squeeze_shock_decomposition static_model_for_inversion static_model_inversion steady_ step_length_correction
    stoch_simul stochastic_solvers store_smoother_results subst_auxvar surgibbs sylvester3 sylvester3a
    symmetric_matrix_index TaRB_optimizer_wrapper test_for_deep_parameters_calibration th_autocovariances trace_plot
    Tracing trust_region unfold_g3 unfold_g4 uniform_specification UnivariateSpectralDensity
    update_all_parameters_in_workspace update_last_mh_history_file uperm user_has_matlab_license
    user_has_octave_forge_package var_forecast var_sample_moments variance_decomposition_mc_analysis
    variance_decomposition_ME_mc_analysis varlist_indices vnorm warning_config write_expectations
    write_latex_definitions write_latex_parameter_table write_latex_prior_table write_mh_history_file
    writecellofchar writedata writedata_text writematrixofchar WriteShockDecomp2Excel writeVarExpectationFunction
"""

KNOWN_NAMES = frozenset((_MATLAB + _TOOLBOXES + _DYNARE).split())
